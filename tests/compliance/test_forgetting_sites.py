"""Sites can be checked in any order, by any process, and dropped once they are done."""

import gc
import weakref
from pathlib import Path

import pytest

import lcx
from compliance.engine import catalogue
from compliance.engine.runner import Engine
from compliance.subjects.survey import Survey
from layouts.trace import using_words

EXAMPLES = Path(__file__).parents[2] / "examples"


def sites_of(survey):
    return map(survey.site, ["Project", *survey.site_ids()])


def opened(name):
    layout = lcx.load(EXAMPLES / name)
    standards = catalogue.standards_for(layout)
    engine = Engine(catalogue.rules_of(standards), [each for standard in standards for each in standard.schedules])
    return engine, lambda: Survey(layout, (standard.region for standard in standards))


def said(findings):
    return [(f.rule, f.subject, f.status, f.message, f.sources, f.working, f.defaults, f.assumptions) for f in findings]


def everything_at(engine, site):
    findings = engine.findings_at(site)
    return said(findings), [repr(row) for _, row in engine.rows_at(site, findings)]


@pytest.mark.parametrize("name", ["route-faulty", "four-track"])
def test_a_site_has_the_same_findings_whatever_was_checked_before_it(name):
    engine, new_survey = opened(name)
    in_turn = {site.id: everything_at(engine, site) for site in sites_of(new_survey())}
    survey = new_survey()
    for site_id in reversed(in_turn):
        survey.forget_sites()
        assert everything_at(engine, survey.site(site_id)) == in_turn[site_id]


def test_forgotten_crossings_are_freed_without_the_cycle_collector():
    engine, new_survey = opened("route-faulty")
    survey = new_survey()
    gc.disable()
    try:
        for crossing_id in survey.layout.crossings:
            everything_at(engine, survey.site(crossing_id))
        sites = [weakref.ref(survey.site(crossing_id)) for crossing_id in survey.layout.crossings]
        survey.forget_sites()
        assert sites
        assert [site().id for site in sites if site()] == []
    finally:
        gc.enable()


@pytest.mark.parametrize("name", ["route-faulty", "four-track"])
def test_sites_that_are_checked_together_have_the_findings_that_each_has_alone(name):
    engine, new_survey = opened(name)
    alone = [said(engine.findings_at(site)) for site in sites_of(new_survey())]
    assert [said(findings) for findings in engine.findings_at_each(sites_of(new_survey()))] == alone


@pytest.mark.parametrize("name", ["route-faulty", "junction-faulty", "australia"])
def test_without_words_only_text_is_left_out_and_it_is_back_once_the_sites_are_forgotten(name):
    def checked(survey):
        findings = [each for at_site in engine.findings_at_each(sites_of(survey)) for each in at_site]
        kept = [(f.rule, f.subject, f.involves, f.status, f.review, f.lacks, f.margin, f.sources) for f in findings]
        return kept, said(findings)

    engine, new_survey = opened(name)
    whole, text = checked(new_survey())
    survey = new_survey()
    with using_words(False):
        brief, less_text = checked(survey)
    assert brief == whole
    assert less_text != text
    survey.forget_sites()
    assert checked(survey)[1] == text
