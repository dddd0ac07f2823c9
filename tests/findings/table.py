"""For each code of findings-4-table.toml: an input that provokes it, then its outcome and all other codes."""

from tests.builders import CC_BY, PDM, PPN, identifier, issued, judge, mets, use

CASES = {
    "contract-to-come": (
        lambda tmp: judge(tmp, mets(), table="package;contract;contract_date\n4711;Vertrag;03.10.2028\n"),
        "ready status-undefined",
    ),
    "harmless-without-effect": (
        lambda tmp: judge(
            tmp, mets(use(text="In Copyright")), table="harmless;decided_by;note\nIn Copyright;A. Berg;Formel\n"
        ),
        "ready permission-missing",
    ),
    "wording-harmless": (
        lambda tmp: judge(
            tmp,
            mets(use(PDM) + use(text="Hausregel 7")),
            table="harmless;decided_by;note\nHausregel 7;A. Berg;Formel\n",
        ),
        "ready",
    ),
    "table-year-short": (
        lambda tmp: judge(tmp, mets(), table="package;contract;contract_date\n4711;Vertrag;03.10.17\n"),
        "ready status-undefined",
    ),
    "wall-disputed": (
        lambda tmp: judge(
            tmp,
            mets(identifier(f"{PPN}-19150529") + issued(1915) + use(CC_BY), kind="issue"),
            table=f"package;status;to_year\n{PPN};gemeinfrei;1920\n",
        ),
        "review",
    ),
}
