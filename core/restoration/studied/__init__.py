"""The part of a network that is studied for a fault, so that the work follows the fault.

A large balanced network is cut to the feeders near the fault, and a large per-phase one is folded.
"""
