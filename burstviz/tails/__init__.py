"""The engine: how likely a sum of independent items is to pass a level.

Finding that probability is #P-hard (Theorem 2.1), so the engine is exact where it can be and
gives a true bracket elsewhere. It only ever adds and multiplies probabilities, never subtracting
from 1 and never using an FFT, which is why a tail of 1e-200 keeps its digits.
"""
