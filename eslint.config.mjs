// Lints the page's scripts that are under the type check: see tsconfig.json.

import { readFileSync, readdirSync } from "node:fs";
import js from "@eslint/js";

const folder = "localcolor/report/assets";
const scripts = readdirSync(folder).filter((name) => name.endsWith(".js"));
const checked = scripts
  .map((name) => `${folder}/${name}`)
  .filter((path) => !readFileSync(path, "utf8").startsWith("// @ts-nocheck"));

export default [
  { ignores: ["*", "!localcolor"] },
  {
    files: checked,
    languageOptions: { sourceType: "script" },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: "error",
      "no-shadow": "error",
      "no-var": "error",
      "prefer-const": "error",
      // The scripts use each other's names. The type check finds those that are not defined.
      "no-undef": "off",
      "no-unused-vars": ["error", { vars: "local" }],
    },
  },
];
