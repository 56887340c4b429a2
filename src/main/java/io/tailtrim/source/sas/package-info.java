/**
 * SAS's .sas7bdat files. SAS does not publish the format. The facts come from the description by
 * Matthew Shotwell and Clint Cummins, as Fred Hutch keeps it, and from ReadStat's findings.
 */
@Internal
package io.tailtrim.source.sas;

import io.tailtrim.Internal;
