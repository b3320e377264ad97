"""Arguments and options that several commands share."""

from pathlib import Path

import click


def _settings(context: click.Context, parameter: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    for setting in given:
        if not setting.partition("=")[0].strip() or "=" not in setting:
            raise click.BadParameter(f'"{setting}" is not KEY=VALUE. Write, for example, "sources.F1.flow=600 scfm".')
    return {key.strip(): value for key, _, value in (setting.partition("=") for setting in given)}


PATH = click.Path(path_type=Path)
set_option = click.option(
    "--set", "settings", multiple=True, metavar="KEY=VALUE", callback=_settings, help="Override a key of project.toml."
)
allow_option = click.option(
    "--allow",
    "allowed",
    multiple=True,
    metavar="DIR",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Let the project read files in a folder outside its own.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
