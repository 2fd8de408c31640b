from localcolor.api.recording import Recording, check_outputs  # noqa: F401
