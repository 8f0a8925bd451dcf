"""Random settings for the page. They follow from its table, so a new setting is drawn with no change here."""

from dataclasses import replace

from hsmix_app.settings import DECLARED, Choice, Choices, Number, Settings, Switch

# Beside the ends and values in between, those that lead to other code: where there are data, or the usual view.
FAVOURITES = {"alpha": [0.01, 0.3, 0.5], "x1": [0.25, 0.75], "view": ["explore"], "table": ["modern"]}


def random_value(rng, kind, default):
    if isinstance(kind, Number) and kind.is_whole:
        return rng.randint(kind.min, kind.max)
    if isinstance(kind, Number):
        return rng.choice([kind.min, kind.max, rng.uniform(kind.min, kind.max)])
    if isinstance(kind, Switch):
        return rng.random() < 0.5
    if isinstance(kind, Choice):
        return rng.choice(list(kind.labels))
    if isinstance(kind, Choices):
        return tuple(word for word in kind.words if rng.random() < 0.6)
    return default  # the lists of sizes, which must agree with each other


def random_settings(rng):
    settings = Settings()
    for name in sorted(DECLARED, key=lambda name: DECLARED[name].is_dependent):
        row = DECLARED[name]
        value = random_value(rng, settings.ranges.get(name, row.kind), row.default)
        if name in FAVOURITES and rng.random() < 0.4:
            value = rng.choice(FAVOURITES[name])
        settings = replace(settings, **{name: value})
    return settings
