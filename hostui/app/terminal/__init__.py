"""The terminal: Textual, and a driver for it that suits a slow link. Nothing else imports them."""

import os

# Textual reads these as it loads.
os.environ |= {
    "TEXTUAL_COLOR_SYSTEM": "standard",
    "TEXTUAL_ANIMATIONS": "none",
    "TEXTUAL_DISABLE_KITTY_KEY": "1",
    "TEXTUAL_SMOOTH_SCROLL": "0",
}
