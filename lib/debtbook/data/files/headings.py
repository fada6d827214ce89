"""What the headings of columns mean. All are in the form that ``sheet.plain`` gives."""


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# Where a table has several, the first of these that holds periods is used.
PERIOD = _words(
    "time_period period time quarter month date observation_date year periods dates obs yr"
)
VALUE = _words("obs_value value values")
SERIES = _words(
    "series series_name series_id series_code variable variable_name indicator indicator_code"
)
COUNTRY = _words(
    """geo geo_codes geo_labels geo_time ref_area reference_area location country_code country
    countries country_name countrycode ccode iso iso2 iso3 iso_code isocode area nation entity
    geopolitical_entity_reporting"""
)
CURRENCY = _words("currency currency_codes")
# These vary from one observation to the next and say nothing about the series.
REMARKS = _words(
    """obs_flag obs_status obs_conf conf_status flag flags flag_codes flag_and_footnotes
    last_update note notes comment comments observation_value"""
)
# Only providers write these.
PROVIDER = _words(
    """dataflow structure structure_id obs_value obs_measure flag_and_footnotes flag_codes
    sub_chapter observation_date geo_codes geo_labels geo_time na_item reference_area
    weo_subject_code subject_descriptor indic_na"""
)
ECB = ("date", "time_period")  # the first two of its portal's files
WORLD_BANK = _words("series_name series_code country_name country_code")  # all, in DataBank
UNIT = _words("unit units measure unit_of_measure scale prices price_basis")
DATASET = _words("dataflow structure_id dataset")
TOTALS = _words("total totals sum average mean grand_total")
