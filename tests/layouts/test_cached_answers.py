from layouts.trace import cached_answer, current, tracing, work


class Thing:
    def __init__(self, size):
        self.size = size
        self.sums = 0


@cached_answer
def doubled(thing):
    thing.sums += 1
    size = current().supposed.get("size", thing.size)
    work(f"2 × {size}")
    return 2 * size


def test_it_is_worked_out_once_for_each_subject_and_every_reader_gets_its_working():
    one, other = Thing(3), Thing(4)
    assert doubled(one) == 6
    with tracing() as trace:
        assert (doubled(one), doubled(other)) == (6, 8)
    assert trace.entries == ["2 × 3", "2 × 4"]
    assert (one.sums, other.sums) == (1, 1)


def test_a_supposed_value_neither_gets_the_cached_answer_nor_leaves_one():
    thing = Thing(3)
    for supposed, expected in (({"size": 5}, 10), ({}, 6), ({"size": 7}, 14), ({}, 6)):
        with tracing() as trace:
            trace.supposed = supposed
            assert doubled(thing) == expected
