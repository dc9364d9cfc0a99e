"""What is asked, and what is known of the answer before it comes.

A case is built from its name and the seed alone: `samples` draws the data, and a builder
shapes it to aim at one way of going wrong. Its `Expectation` is then worked out from its
numbers, never from its name, so a shrunk or replayed case is judged as soundly as any other.
"""
