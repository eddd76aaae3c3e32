"""Where a user's own settings and libraries are kept, and where the app keeps its notes."""

from pathlib import Path


def library_folder() -> Path:
    """Find the folder of settings, and the user's own labels, tables, graphs, reports and words."""
    import platformdirs  # A run needs no folder, and starts sooner without it.

    return platformdirs.user_config_path("hostui")


def state_folder() -> Path:
    """Find the folder of recent files, the place in each, and the log of errors.

    It also holds the print command that the user approved, so it must not travel with the
    settings. On Windows and macOS the two would be one folder.
    """
    import platformdirs

    folder = platformdirs.user_state_path("hostui")
    if folder.is_relative_to(library_folder()):
        return platformdirs.user_state_path("hostui-state")
    return folder
