"""Everything behind the menus, the command line and the API. Not a public interface."""
