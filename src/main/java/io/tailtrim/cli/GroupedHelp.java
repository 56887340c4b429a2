package io.tailtrim.cli;

import io.tailtrim.frontend.Under;
import io.tailtrim.study.Option;
import io.tailtrim.study.Topic;
import java.io.PrintWriter;
import java.lang.reflect.Field;
import java.util.TreeMap;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** A command's help, with each option under the heading that its declaration names. */
final class GroupedHelp {
  private GroupedHelp() {}

  static void print(CommandLine line, PrintWriter out) {
    line.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, GroupedHelp::options);
    line.usage(out);
  }

  private static String options(Help help) {
    StringBuilder text = new StringBuilder();
    help.commandSpec().options().stream()
        .collect(Collectors.groupingBy(GroupedHelp::topic, TreeMap::new, Collectors.toList()))
        .forEach(
            (topic, options) ->
                text.append(help.createHeading("%n%s:%n", topic.heading()))
                    .append(help.optionListExcludingGroups(options)));
    return text.toString();
  }

  private static Topic topic(OptionSpec declared) {
    if (declared.userObject() instanceof Option<?> option) {
      return option.topic();
    }
    Field field = (Field) declared.userObject();
    Under own = field.getAnnotation(Under.class);
    return (own == null ? field.getDeclaringClass().getAnnotation(Under.class) : own).value();
  }
}
