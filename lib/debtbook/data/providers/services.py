"""The providers' services: their addresses, their codes for countries, and their limits."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import pycountry

BASE_VARIABLE = "DEBTBOOK_PROVIDERS"
SDMX_CSV = "application/vnd.sdmx.data+csv;version=1.0.0, text/csv;q=0.9"


@dataclass(frozen=True)
class Service:
    """How to ask one provider for CSV."""

    name: str
    title: str
    base: str
    request: str
    accept: str = "*/*"
    three_letters: bool = False
    own_codes: Mapping[str, str] = field(default_factory=dict)
    per_hour: int | None = None
    # Forecasts are unmarked: a period counts as observed this many months after its end.
    forecast_months: int = 0
    default_agent: bool = False  # for a provider that is reported to stall on other User-Agents
    # With a key in this variable, the provider's API is asked instead.
    key_variable: str = ""
    api_base: str = ""
    api_request: str = ""

    def secret(self) -> str:
        """The user's key to the provider's API, if any. No address that is shown holds it."""
        return os.environ.get(self.key_variable, "").strip() if self.key_variable else ""

    def address(self, key: str) -> str:
        """The request for a key, at the base address that the environment names, if any."""
        own, request = (
            (self.api_base, self.api_request) if self.secret() else (self.base, self.request)
        )
        common = os.environ.get(BASE_VARIABLE, "").rstrip("/")
        base = os.environ.get(f"{BASE_VARIABLE}_{self.name.upper()}") or (
            f"{common}/{self.name}" if common else own
        )
        return f"{base.rstrip('/')}/{request.format(key=key)}"

    def public_address(self, key: str) -> str:
        """The request at the provider itself, for a reader's browser."""
        return f"{self.base}/{self.request.format(key=key)}"

    def codes(self, countries: Iterable[str]) -> str:
        """Countries as this provider writes them in a key."""
        return "+".join(self.own_codes.get(code) or self._code(code) for code in countries)

    def _code(self, code: str) -> str:
        country = pycountry.countries.get(alpha_2=code)
        return str(country.alpha_3) if country and self.three_letters else code


SERVICES = {
    service.name: service
    for service in [
        Service(
            "fred",
            "FRED",
            "https://fred.stlouisfed.org/graph",
            "fredgraph.csv?id={key}",
            default_agent=True,
            key_variable="FRED_API_KEY",
            api_base="https://api.stlouisfed.org/fred",
            api_request="series/observations?series_id={key}&file_type=json",
        ),
        Service(
            "eurostat",
            "Eurostat",
            "https://ec.europa.eu/eurostat/api/dissemination/sdmx/2.1/data",
            "{key}?format=SDMX-CSV",
            own_codes={"GR": "EL", "GB": "UK"},
        ),
        Service(
            "ameco",
            "AMECO",
            "https://webgate.ec.europa.eu/ecfin/redisstat/api/dissemination/sdmx/2.1/data",
            "{key}?format=SDMX-CSV",
            three_letters=True,
            own_codes={"RO": "ROM"},
            forecast_months=5,  # last year's outturn comes with the release in May
        ),
        Service(
            "oecd",
            "the OECD",
            "https://sdmx.oecd.org/public/rest/data",
            "{key}?format=csvfile",
            three_letters=True,
            per_hour=60,
        ),
        Service(
            "imf",
            "the IMF",
            "https://api.imf.org/external/sdmx/2.1/data",
            "{key}",
            accept=SDMX_CSV,
            three_letters=True,
        ),
        Service("bis", "the BIS", "https://stats.bis.org/api/v1/data", "{key}?format=csv"),
        Service(
            "ecb", "the ECB", "https://data-api.ecb.europa.eu/service/data", "{key}?format=csvdata"
        ),
    ]
}
