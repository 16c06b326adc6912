"""The screens. They lay out widgets; edits are in `scenario` and `orders`, figures in `figures`."""
