"""Lays out the help: the commands by job, and a command's own options before the shared ones."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from typer.core import TyperCommand, TyperGroup


def name_of(command: Callable[..., None]) -> str:
    return command.__name__.replace("_", "-")


def group_by(jobs: Mapping[str, Sequence[Callable[..., None]]]) -> type[TyperGroup]:
    class ByJob(TyperGroup):
        def format_commands(self, ctx: Any, formatter: Any) -> None:
            with formatter.section("Commands"):
                for job, commands in jobs.items():
                    formatter.write(f"\n {job}\n")
                    named = [(name, self.commands[name]) for name in map(name_of, commands) if name in self.commands]
                    formatter.write_dl([(f"{name:17}", one.get_short_help_str(100)) for name, one in named])

    return ByJob


def _label(argument: Any) -> str:
    """Without the Python type that Typer would add."""
    return str(argument.metavar or argument.name).upper().strip("[].") + "..." * (argument.nargs != 1)


class OwnOptionsFirst(TyperCommand):
    """The shared options always come last, from `--format` on, and the settings from `--profile` on."""

    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        arguments = [one for one in self.get_params(ctx) if one.param_type_name == "argument"]
        return ["[OPTIONS]", *(_label(one) if one.required else f"[{_label(one)}]" for one in arguments)]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        sections: dict[str, list[Any]] = {"Arguments": [], "Options": [], "Shared options": [], "Settings": []}
        starts = {getattr(self.callback, "first_shared", None): "Shared options", "profile": "Settings"}
        section = "Options"
        for parameter in self.get_params(ctx):
            section = starts.get(parameter.name, section)
            own = "Arguments" if parameter.param_type_name == "argument" else "Options" * (parameter.name == "help")
            if entry := parameter.get_help_record(ctx):
                sections[own or section].append((_label(parameter), entry[1]) if own == "Arguments" else entry)
        for title, entries in sections.items():
            if entries:
                with formatter.section(title):
                    formatter.write_dl(entries)
