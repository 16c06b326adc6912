"""A street grid of our own, as an OpenStreetMap file, and days to plan on any map."""

import numpy as np

from solver import Customer, Problem, Vehicle

SIDE, STEP = 12, 0.002
CORNER = (10.0, 60.0)


def write_grid(path):
    """Every second street from west to east is one-way."""
    nodes = (
        f'<node id="{row * SIDE + column + 1}" version="1" '
        f'lon="{CORNER[0] + 2 * STEP * column:.4f}" '
        f'lat="{CORNER[1] + STEP * row:.4f}"/>'
        for row in range(SIDE)
        for column in range(SIDE)
    )
    numbers = np.arange(SIDE * SIDE).reshape(SIDE, SIDE) + 1
    ways = (
        f'<way id="{at + 1}" version="1">'
        + "".join(f'<nd ref="{node}"/>' for node in street)
        + '<tag k="highway" v="residential"/>'
        + '<tag k="oneway" v="yes"/>' * (at < SIDE - 1 and at % 2)
        + "</way>"
        for at, street in enumerate([*numbers, *numbers.T])
    )
    path.write_text(f'<osm version="0.6">{"".join(nodes)}{"".join(ways)}</osm>')
    return path


def day_at(points):
    """The first (lon, lat) is the depot."""
    depot, *customers = (
        Customer(str(at), *(1 + at % 7, 1 + at % 5) if at else (0, 0), lon=lon, lat=lat)
        for at, (lon, lat) in enumerate(np.round(points, 6).tolist())
    )
    return Problem(depot, customers, [Vehicle(capacity=60)], working_space="20%")


def grid_day(customers):
    span = np.array([2, 1]) * STEP * (SIDE - 1)
    return day_at(CORNER + np.random.default_rng(0).random((customers + 1, 2)) * span)
