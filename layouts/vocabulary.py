"""The trade's other words for our tables, columns and values. All are matched without case or punctuation."""

TABLE_WORDS = {"Signals": "Assets", "Signs": "Assets", "Equipment": "Assets"}

# Each heading, with the columns that it may mean. The first that the table has is taken.
COLUMN_WORDS = {"line": ("track", "tracks"), "track": ("tracks",), "crossing name": ("name",)}

# By the noun of a `Choice`.
VALUE_WORDS = {
    "yes or no": {"y": "yes", "true": "yes", "n": "no", "false": "no"},
    "unit of speed": {"kph": "km/h"},
}
