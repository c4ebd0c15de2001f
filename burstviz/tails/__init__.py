"""The engine: how likely a sum of independent items is to pass a level.

Finding that probability is #P-hard (Theorem 2.1), so the engine is exact where it can be and
gives a true bracket elsewhere. It adds up the tail itself, never subtracting from 1 and never using
an FFT, which is why 1e-200 keeps its digits. ``overflow`` chooses the method: ``sparse`` for few
different sums, ``grid`` for sizes in whole steps, and ``crowd`` for thousands of small items.
"""
