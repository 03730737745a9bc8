"""Sentences that an earlier release saved in orders and logs, and that nothing writes any more.

A saved sentence is translated as it is read. Marking these keeps them in the catalogues, so that
an older order still opens in its reader's language.
"""

from core.text import mark

OF_STUDY_FILE_7 = (
    mark("The incident is closed, and the network recorded as normal."),
    mark("Switching interrupts {load} kW for up to {time} min, at buses {ids}."),
    mark("The return interrupts {load} kW for up to {time} min, at buses {ids}."),
    mark("The return to normal needs these locked switches freed: {ids}."),
    mark("a healthy bus is dark"),
    mark("It could back-feed the isolated zone."),
    mark("It is no longer fed backwards."),
    mark("The generator cannot be ramped."),
    mark("The section cannot be unloaded."),
    mark("The supplies cannot be paralleled."),
    mark("These branches are locked or have no switch: {ids}."),
    mark(
        "This order has no return, since another incident is in the way: {cause}. Once the "
        "repair is finished, clear the fault and restore again."
    ),
    mark("On holding {id} at neutral, {cause}."),
    mark("Generator {id} must start on a dead section."),
    mark("No switch can de-energise the feeder."),
    mark("regulator {id} is not put to neutral"),
    mark("{id} is locked or has no switch"),
)
