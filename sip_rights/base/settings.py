"""Everything that can be set, and the TOML file that holds it. The descriptions become docs/settings.md."""

import difflib
import os
import re
import tomllib
from collections.abc import Sequence
from datetime import date
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeAlias

import msgspec
from msgspec import Meta, Struct
from msgspec.structs import replace

from sip_rights.base import dates
from sip_rights.base.errors import SetupError
from sip_rights.base.files.charsets import decode_unmarked, marked_encoding
from sip_rights.base.language import Lang, Text, locale_language, os_cause
from sip_rights.base.settings_errors import syntax_error, wrong_value

StrPath: TypeAlias = str | os.PathLike[str]


class UnknownOption(SetupError, TypeError):
    """Raised for a misspelled keyword argument. It is also a TypeError, as it would be for any other function."""


def _help(description: str, **constraints: Any) -> Meta:
    """Return the annotation that gives a setting its description and the limits on its value."""
    return Meta(description=description, **constraints)


class _Section(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """The base class for one TOML table of the settings file. Unknown keys are refused."""


class KnownStatement(_Section, frozen=True, kw_only=True):
    """A rights statement that the program recognises, such as "In Copyright": its URIs, spellings and meaning."""

    name: Annotated[str, _help("What reports call it. Also matched as a statement's text.", min_length=1)]
    claim: Annotated[Literal["free", "protected", "doubt", "none"], _help("What it claims about the status.")]
    uris: Annotated[tuple[str, ...], _help("Its addresses; scheme and `www.` do not matter, `*` is any rest.")] = ()
    texts: Annotated[tuple[str, ...], _help("Other spellings; case and punctuation do not matter.")] = ()
    license: Annotated[str, _help("The licence it grants, such as `CC BY 4.0`, or `other`.")] = ""
    restriction: Annotated[
        Literal[
            "",
            "childProtection",
            "confidentialContent",
            "other",
            "personalRight",
            "pornographicContent",
            "trademark",
            "unconstitutionalContent",
        ],
        _help("The kind of legal restriction it adds."),
    ] = ""
    orphaned: Annotated[bool, _help("It marks an orphan work.")] = False
    out_of_print: Annotated[bool, _help("It marks an out-of-print work under the old § 51 VGG.")] = False
    reserves: Annotated[bool, _help("It reserves the use, so a licence beside it means `review`.")] = False
    access: Annotated[Literal["", "open", "unknown", "restricted"], _help("It is an access status.")] = ""


class Policy(_Section, frozen=True, kw_only=True):
    """The archive's choices in how the copyright status and the outcome of a package are decided."""

    life_dates: Annotated[bool, _help("The creators' death years may show that a work is free.")] = True
    illustrations: Annotated[
        bool, _help("An illustrated edition of the last 140 years needs a dated illustrator before life dates free it.")
    ] = True
    age: Annotated[bool, _help("A publication's age may show that it is free.")] = True
    undefined: Annotated[Literal["ready", "review"], _help("The outcome when the status stays `undefined`.")] = "ready"
    mets_faults: Annotated[Literal["warning", "error"], _help("How faults count that a METS came with.")] = "warning"
    unverified: Annotated[
        Literal["warning", "error"], _help("How a package counts in which no file could be compared with a checksum.")
    ] = "warning"
    restricted_access: Annotated[
        Literal["review", "warning"],
        _help(
            "How a restricted access status, an embargo or a denied permission counts in a package that is released."
        ),
    ] = "review"
    recent: Annotated[
        bool, _help("Where nothing else makes a claim, a person's work of the last 70 years is `copyrighted`.")
    ] = False
    notes: Annotated[
        Literal["listed", "likely", "all"],
        _help("Which notes are a doubt: those with a listed wording, also those that resemble a restriction, or all."),
    ] = "likely"
    granted_codes: Annotated[tuple[str, ...], _help("The status codes in PICA 4714 `$c` that mean granted.")] = ()
    archive_names: Annotated[tuple[str, ...], _help("The archive's names as a holder in PICA 4713.")] = (
        "SLUB Dresden",
    )
    archive_ids: Annotated[tuple[str, ...], _help("The archive's GND number and IDNs, for the same field.")] = (
        "5165770-3",
    )
    vocabulary: Annotated[
        tuple[KnownStatement, ...], _help("Further rights statements; they win over the built-in ones.")
    ] = ()


class Formats(_Section, frozen=True, kw_only=True):
    """Local conventions in METS files, bags and PICA records."""

    othermdtype: Annotated[str, _help("OTHERMDTYPE of the rightsMD that is written.", min_length=1)] = (
        "SLUBARCHIVRIGHTS"
    )
    bag_record: Annotated[
        str, _help("The tag file that holds a bag's record.", pattern=r"^(?!data/)(\w[\w.-]*/)*\w[\w.-]*\.xml$")
    ] = "meta/rights.xml"
    copy_rights_tag: Annotated[str, _help("The PICA+ tag of PICA3 7130, if it is not 209I.")] = ""
    serial_levels: Annotated[str, _help("Second letters of PICA 002@ that mean a serial or series.")] = "bd"
    multivolume_levels: Annotated[str, _help("Second letters of PICA 002@ that mean a multi-volume work.")] = "cE"


class Limits(_Section, frozen=True, kw_only=True):
    """Limits on the size of a package, and on the disk space that it may use up."""

    metadata_bytes: Annotated[int, _help("The size of a metadata file that must be read whole.", gt=0)] = 256 * 2**20
    xml_depth: Annotated[int, _help("How deep XML elements may nest.", gt=0, le=1000)] = 200
    members: Annotated[int, _help("The number of files and folders in a package.", gt=0)] = 2_000_000
    unpacked_bytes: Annotated[int, _help("The unpacked size of a package.", gt=0)] = 64 * 2**40
    free_bytes: Annotated[int, _help("Disk space that must stay free once a package is written.", ge=0)] = 0


class SruOptions(_Section, frozen=True, kw_only=True):
    """How a live catalogue is queried over SRU, and how its answers are cached."""

    indexes: Annotated[
        dict[Literal["k10plus", "swb", "dnb"], Annotated[str, Meta(pattern=r"^[\w.]+$")]],
        _help("The search index for each series of numbers (`k10plus`, `swb`, `dnb`), in place of the preset's."),
    ] = {}
    persons: Annotated[bool, _help("Ask for the authority records of linked persons too.")] = True
    persons_url: Annotated[str, _help("The address at which to ask for persons, in place of the preset's.")] = ""
    person_indexes: Annotated[
        dict[Literal["gnd", "k10plus", "swb", "dnb"], Annotated[str, Meta(pattern=r"^[\w.]+$")]],
        _help("The search index for each series of persons' numbers (`gnd`, `k10plus`, `swb`, `dnb`)."),
    ] = {}
    numbers_a_request: Annotated[int, _help("How many numbers one query may hold.", gt=0, le=500)] = 100
    record_schema: Annotated[str, _help("The recordSchema to ask for, in place of the preset's.")] = ""
    timeout: Annotated[float, _help("Seconds that one request may take.", gt=0)] = 15
    retries: Annotated[int, _help("Further tries after a failed request.", ge=0)] = 2
    longest_wait: Annotated[float, _help("A Retry-After of more seconds than this defers the package.", ge=0)] = 30
    pause: Annotated[float, _help("Seconds between two requests of all processes that share the cache.", ge=0)] = 0.5
    cache: Annotated[str, _help("The folder for answers; empty means `sip-rights` in the user's cache.")] = ""
    cache_hours: Annotated[float, _help("How long an answer is used again; 0 keeps none.", ge=0)] = 24


class Hooks(_Section, frozen=True, kw_only=True):
    """The operator's commands (hooks) that are run after a package has got an outcome or an updated rights record."""

    ready: Annotated[tuple[str, ...], _help("Program and arguments to run for a ready package.")] = ()
    review: Annotated[tuple[str, ...], _help("The same for a package in review.")] = ()
    rejected: Annotated[tuple[str, ...], _help("The same for a rejected package.")] = ()
    deferred: Annotated[tuple[str, ...], _help("The same for a deferred package.")] = ()
    updated: Annotated[tuple[str, ...], _help("The same for a package that has got an update.")] = ()
    timeout: Annotated[float, _help("Seconds after which a hook is ended and counts as failed.", gt=0)] = 60


class WatchOptions(_Section, frozen=True, kw_only=True):
    """The intervals and retries of the command `watch`, which takes packages from an inbox, and of queue workers."""

    poll: Annotated[float, _help("Seconds between two looks at the inbox.", gt=0)] = 2
    retry: Annotated[float, _help("Seconds before a deferred package or a failed hook is tried again.", gt=0)] = 5
    longest_retry: Annotated[float, _help("The pause doubles with each try, up to this many seconds.", gt=0)] = 3600
    crashes: Annotated[int, _help("How often a package may kill its worker before it is set aside.", gt=0)] = 3
    lease: Annotated[float, _help("Seconds of silence after which a queue worker counts as dead.", ge=1)] = 15
    linger: Annotated[
        float, _help("Seconds for which a copied original stays hidden in the inbox if it may still be open.", ge=0)
    ] = 86400


_DEFAULTS_IF_NOT_GIVEN: dict[str, Any] = {"policy": Policy(), "formats": Formats(), "schema": None}
"""The defaults that `Settings.states` compares by identity, to tell them from equal values that were given."""


class DeskOptions(_Section, frozen=True, kw_only=True):
    """The settings of the desk, the web interface in which staff work on the output folder."""

    upload_bytes: Annotated[int, _help("The size of a file that staff may add at the desk.", gt=0)] = 256 * 2**20
    catalogue_links: Annotated[
        dict[str, Annotated[str, Meta(pattern=r"^https?://.*\{number\}")]],
        _help("A record's address, with `{number}` in it, by the catalogue's ISIL; wins over the built-in ones."),
    ] = {}


class Settings(_Section, frozen=True, kw_only=True):
    """The options of the command line, and the sections that only a settings file or a program can give."""

    out: Annotated[StrPath | None, _help("The output folder.")] = None
    require_out: Annotated[bool, _help("Never write to an output folder that has no identity yet.")] = False
    catalogue: Annotated[Sequence[StrPath], _help("Export files, folders of them, or indexes.")] = ()
    sru: Annotated[str | None, _help("`k10plus`, `dnb` or the address of an SRU server.")] = None
    table: Annotated[StrPath | Sequence[StrPath] | None, _help("The staff's rights table, or several.")] = None
    as_of: Annotated[date | None, _help("The day for which terms are computed; today if not set.")] = None
    schema: Annotated[Literal["0.9", "1.0"] | None, _help("Write this version, and convert records to it.")] = None
    rebuild: Annotated[bool, _help("Replace a record that is already there.")] = False
    repair: Annotated[bool, _help("Mend an invalid record where only one reading is possible.")] = False
    add_rights_holder: Annotated[bool, _help("Write the catalogue's rights holder into the MODS.")] = False
    overwrite: Annotated[bool, _help("Replace a different package of the same name in the output.")] = False
    dry_run: Annotated[bool, _help("`process` writes nothing and runs no hook.")] = False
    jobs: Annotated[Annotated[int, Meta(gt=0)] | None, _help("Packages, and files of one, at a time.")] = None
    lang: Annotated[Lang | None, _help("`de` or `en`; the locale's if not set.")] = None
    verbose: Annotated[bool, _help("Print every package of a batch, with its findings.")] = False
    list_undefined: Annotated[bool, _help("review.csv also lists the packages whose status is `undefined`.")] = False
    json: Annotated[bool, _help("Print one report a line.")] = False
    queue: Annotated[str | None, _help("The `redis://` address through which workers get their jobs.")] = None
    once: Annotated[bool, _help("`watch` does what there is to do, and ends.")] = False
    settle: Annotated[float, _help("Seconds for which a delivery must stay unchanged.", ge=0)] = 30
    marker: Annotated[str, _help("`watch` takes NAME only when NAME plus this ending is there too.")] = ""
    metrics: Annotated[StrPath | None, _help("The Prometheus text file; `metrics.prom` in `out` if not set.")] = None
    policy: Policy = _DEFAULTS_IF_NOT_GIVEN["policy"]
    formats: Formats = _DEFAULTS_IF_NOT_GIVEN["formats"]
    limits: Limits = Limits()
    sru_options: SruOptions = SruOptions()
    hooks: Hooks = Hooks()
    watch: WatchOptions = WatchOptions()
    desk: DeskOptions = DeskOptions()

    @classmethod
    def load(cls, path: StrPath) -> Self:
        """Read the settings from a TOML file. Relative paths start at the file's folder. Raises SetupError."""
        source = os.fspath(path)
        try:
            data = Path(path).read_bytes()
            encoding, mark = marked_encoding(data)
            values = tomllib.loads(data[mark:].decode(encoding) if encoding else decode_unmarked(data))
        except OSError as error:
            raise SetupError(Text("cannot-read", cause=os_cause(error))) from error
        except ValueError as error:
            raise SetupError(syntax_error(error, source)) from error
        return cls.from_values(values, source).anchored(Path(path).parent)

    @classmethod
    def from_values(cls, values: dict[str, Any], source: str) -> Self:
        """Build settings from plain values, as TOML and JSON give them.

        Raises SetupError for a wrong key or value. `source` names the origin of the values in that error.
        """
        values = _with_normalised_keys(values, cls, source)
        if isinstance(values.get("catalogue"), str):
            values["catalogue"] = [values["catalogue"]]
        if isinstance(values.get("schema"), float):
            values["schema"] = str(values["schema"])
        if isinstance(values.get("lang"), str):
            values["lang"] = values["lang"].lower()
        if isinstance(values.get("as_of"), str):
            values["as_of"] = dates.unambiguous_day(values["as_of"]) or values["as_of"]
        try:
            # msgspec cannot check against PathLike, so the paths are checked as the strings they are.
            paths = msgspec.convert(values, _Paths)
            rest = {key: value for key, value in values.items() if key not in _Paths.__struct_fields__}
            checked = msgspec.convert(rest, _without_paths())
        except msgspec.ValidationError as error:
            raise SetupError(wrong_value(error, values, (_Paths, _without_paths()), source)) from error
        return cls(**msgspec.structs.asdict(checked), **msgspec.structs.asdict(paths))

    def to_values(self) -> dict[str, Any]:
        """Return the settings as plain values, which `from_values` can read back."""
        values: dict[str, Any] = msgspec.to_builtins(self, enc_hook=os.fspath)
        return values

    def replace(self, **changes: Any) -> Self:
        """Return a copy of the settings with some changed. Raises SetupError for an unknown key or a wrong value."""
        if unknown := [key for key in changes if key not in self.__struct_fields__]:
            raise UnknownOption(*(Text("settings-key", file="Settings", key=it, hint=_suggest(it)) for it in unknown))
        changed = replace(self, **changes)
        values = {key: value for key, value in changed.to_values().items() if changed.states(key)}
        return self.from_values(values, "Settings")

    def states(self, key: str) -> bool:
        """Tell whether the user has given the setting `key` explicitly, even if with its default value.

        This is tracked only for `policy`, `formats` and `schema`. If not given, those settings are taken from the last
        run that wrote to the output folder. For any other key the answer is True.
        """
        return key not in _DEFAULTS_IF_NOT_GIVEN or getattr(self, key) is not _DEFAULTS_IF_NOT_GIVEN[key]

    def anchored(self, folder: Path) -> Self:
        """Return a copy of the settings in which all paths are absolute, with relative ones starting at `folder`."""

        def anchor(path: StrPath | None) -> str | None:
            return os.path.abspath(folder / os.path.expanduser(path)) if path else None

        return self.replace(
            out=anchor(self.out),
            table=[anchor(path) for path in self.tables],
            metrics=anchor(self.metrics),
            catalogue=[anchor(path) for path in self.catalogue],
            sru_options=replace(self.sru_options, cache=anchor(self.sru_options.cache) or ""),
        )

    @property
    def tables(self) -> list[Path]:
        """The paths of the rights tables (the spreadsheets with staff's decisions), without duplicates."""
        paths = [self.table] if isinstance(self.table, str | os.PathLike) else self.table or []
        return list(dict.fromkeys(map(Path, paths)))

    def today(self) -> date:
        """Return the day for which copyright terms are computed: the setting `as_of`, or else the current date.

        Call this again for each package, because a process that watches an inbox may run through New Year.
        """
        return self.as_of or date.today()

    @property
    def language(self) -> Lang:
        """The language of messages: `lang`, or else that of the locale."""
        return self.lang or locale_language()

    @property
    def parallel(self) -> int:
        """The number of jobs to run at a time: `jobs`, or else the number of usable processor cores."""
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
        return self.jobs or cores or 1


class _Paths(Struct):
    """The settings that hold paths, typed as strings so that msgspec can check them."""

    out: str | None = None
    catalogue: tuple[str, ...] = ()
    table: str | tuple[str, ...] | None = None
    metrics: str | None = None


@cache
def _without_paths() -> type[Struct]:
    """Build a struct type with all settings except the paths, so that msgspec can validate their values."""
    others = (each for each in msgspec.structs.fields(Settings) if each.name not in _Paths.__struct_fields__)
    fields = [(each.name, each.type, each.default) for each in others]
    return msgspec.defstruct("Settings", fields, kw_only=True)


SECTIONS: dict[str, type[Struct]] = {
    "policy": Policy,
    "policy.vocabulary": KnownStatement,
    "formats": Formats,
    "limits": Limits,
    "sru_options": SruOptions,
    "hooks": Hooks,
    "watch": WatchOptions,
    "desk": DeskOptions,
}


def _with_normalised_keys(values: Any, section: type[Struct], source: str, prefix: str = "") -> Any:
    """Return parsed settings with their keys in the standard spelling, so that `As-of` becomes `as_of`.

    Nested sections are included. Raises SetupError for an unknown key, with a suggestion of the right one.
    """
    if isinstance(values, list):
        return [_with_normalised_keys(item, section, source, prefix) for item in values]
    if not isinstance(values, dict):
        return values
    known = {}
    for written, value in values.items():
        key = re.sub(r"[-\s]", "_", written.strip().lower())
        if key not in section.__struct_fields__:
            raise SetupError(Text("settings-key", file=source, key=prefix + written, hint=_suggest(key)))
        inner = SECTIONS.get(prefix + key)
        known[key] = _with_normalised_keys(value, inner, source, f"{prefix}{key}.") if inner else value
    return known


def _suggest(key: str) -> Text:
    """Return a hint for an unknown settings key: the setting with the most similar name, or else "see the manual"."""
    keys = [*Settings.__struct_fields__]
    keys += [f"{prefix}.{name}" for prefix, section in SECTIONS.items() for name in section.__struct_fields__]
    close = difflib.get_close_matches(key, [each.rpartition(".")[2] for each in keys], n=1)
    if not close:
        return Text("see-settings")
    return Text("did-you-mean", name=tuple(each for each in keys if each.rpartition(".")[2] == close[0]))
