"""A random one of the sequences that an order allows."""

from random import Random

from core.switching.order.precedence import follows


def random_sequence(steps, seed=0):
    """Return the numbers of all the lines, in one of the sequences that are allowed."""
    after, random = follows(steps), Random(seed)
    waits = {number: len(lines) for number, lines in after.items()}
    frees = {number: [] for number in after}
    for number, lines in after.items():
        for line in lines:
            frees[line].append(number)
    free, found = [number for number, left in waits.items() if not left], []
    while free:
        found.append(free.pop(random.randrange(len(free))))
        for number in frees[found[-1]]:
            waits[number] -= 1
            free += [] if waits[number] else [number]
    return found
