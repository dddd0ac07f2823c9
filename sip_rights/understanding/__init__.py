"""The one step between the readers and the law: it turns facts that hold people's words into understood facts.

Start at `step.understand`. The knowledge of language is in `wording`, and the conclusions are drawn in `rules`.
"""
