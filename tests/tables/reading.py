"""Reading a table as the command line's flags say."""

import argparse

from refkmedians.cli import flags
from refkmedians.tables import loading, source
from tests.cli.running import save


def read(folder, content, *words):
    """Return the points, the names of their columns, and the notices."""
    parser = argparse.ArgumentParser()
    flags.add_table_flags(parser)
    args = parser.parse_args([str(save(folder, content)), *words])
    with source.open_source(args.file) as opened:
        dataset, _ = loading.open_dataset(opened, flags.table_request(args))
        points = [point for batch in dataset.batches() for point in batch.points]
        return points, [column.name for column in dataset.features], "\n".join(dataset.describe())
