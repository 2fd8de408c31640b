// @ts-nocheck
// Loads the run and puts the parts together.

function start(run) {
  showHeader(run);
  byId("board").hidden = byId("toggle-board").hidden = !run.leaders.length;
  byId("toggle-messages").hidden = !run.frames.some(({ samples }) => samples.length);
  document.body.classList.toggle("with-calls", run.has_calls);
  const player = new Player(run);
  showFailure(run, (round, vertex, other) => {
    player.seek(frameAt(run, round));
    stage.select(vertex, other);
  });
  followWithCaption(run, player);
  const stage = new Stage(run, player);
  const board = new Board(run, player, stage);
  new Panel(run, player, stage);
  new Charts(run, player);
  connectKeys(run, player, stage, connectButtons(run, player, stage, board));
  connectAddress(run, player, stage);
  document.body.dataset.ready = "";
}

try {
  start(await loadRun());
} catch (error) {
  byId("notes").append(element("li", { className: "bad" }, `This page cannot be shown: ${error}`));
  throw error;
}
