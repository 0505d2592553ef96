"""The scores that must hold: for each row, the least share of right answers and the most wrong.

They are a few answers below what is measured, because rounding differs between machines. Raise them
when a finder gets better. Folders that `SAMPLES` adds have no floors.
"""

FLOORS = {
    "Generated parts": {
        "Pick, flat faces": (0.99, 0.01),
        "Pick, clean round faces": (0.99, 0.01),
        "Pick, quantized round faces": (0.96, 0.01),
        "Pick, noisy round faces": (0.77, 0.05),
    },
    "Robots": {
        "Pick, cylinders at a joint": (0.96, 0.03),
        "Pick, flat rings at a joint": (0.99, 0.01),
        "The joint of two parts": (0.92, 0.03),
        "Hinge Assembly": (0.92, 0.03),
    },
}


def why_below_floor(group, row, right, wrong):
    """Return how the shares of a row miss their floor, or None if they hold or there is none."""
    if group not in FLOORS:
        return None
    least_right, most_wrong = FLOORS[group][row]
    if right < least_right:
        return f"{group}: {row}: {right:.1%} are right, and the floor is {least_right:.0%}"
    if wrong > most_wrong:
        return f"{group}: {row}: {wrong:.1%} are wrong, and the limit is {most_wrong:.0%}"
    return None
