package io.tailtrim.report.section;

import io.tailtrim.report.Fact;
import io.tailtrim.report.Lead;
import io.tailtrim.report.chart.Html;
import java.util.List;
import java.util.stream.Stream;

/** The sections that a report knows, in the order in which it shows them. */
public record Sections(List<Section<?>> members) {

  public List<Fact> facts(Lead lead) {
    return members.stream().flatMap(section -> facts(section, lead)).toList();
  }

  public List<Html> html(Section.Place place, Lead lead) {
    return members.stream()
        .filter(section -> section.place() == place)
        .flatMap(section -> html(section, lead))
        .filter(markup -> !markup.equals(Html.EMPTY))
        .toList();
  }

  private static <T> Stream<Fact> facts(Section<T> section, Lead lead) {
    return section.part().in(lead.analysis()).stream()
        .flatMap(found -> section.facts(found, lead).stream());
  }

  private static <T> Stream<Html> html(Section<T> section, Lead lead) {
    return section.part().in(lead.analysis()).stream().map(found -> section.html(found, lead));
  }
}
