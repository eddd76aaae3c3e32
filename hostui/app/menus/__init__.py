"""The menus: what each entry asks, and which action of the engine it calls."""
