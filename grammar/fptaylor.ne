# FPTaylor's input. Unary minus binds tighter than `*`, and `^` tighter still; `x^2^3` is `(x^2)^3`.
@preprocessor typescript
@{%
import { anyToken } from '../../../expression/syntax.js';
import { chained, itemsOf } from '../../machine/tokens.js';
import { build } from '../tree.js';
%}
@lexer anyToken

separators -> separator | separators separator
separator -> ";" | ","                               {% build.separator %}

file -> task                                        {% ([task]) => [task] %}
      | ("{" task "}"):+                            {% ([tasks]) => tasks.map(([, task]) => task) %}
task -> section:*                                   {% ([sections]) => sections.flat() %}

section -> "Constants" constants separators:?       {% ([, items]) => itemsOf(items) %}
      | "Variables" variables separators:?          {% ([, items]) => itemsOf(items) %}
      | "Definitions" definitions separators:?      {% ([, items]) => itemsOf(items) %}
      | "Constraints" constraints separators:?      {% ([, items]) => itemsOf(items) %}
      | "Expressions" results separators:?          {% ([, items]) => itemsOf(items) %}
      | heading separators:?                        {% () => [] %}
heading -> "Constants" | "Variables" | "Definitions" | "Constraints" | "Expressions"

constants -> constant                               {% chained %}
      | constants separators constant               {% chained %}
variables -> variable                               {% chained %}
      | variables separators variable               {% chained %}
definitions -> definition                           {% chained %}
      | definitions separators definition           {% chained %}
constraints -> constraint                           {% chained %}
      | constraints separators constraint           {% chained %}
results -> result                                   {% chained %}
      | results separators result                   {% chained %}

constant -> definition                              {% ([item]) => ({ ...item, kind: 'constant' }) %}
variable -> (%name %format:?):? %name "in" "[" sum "," sum "]" ("+/-" sum):?    {% build.variable %}
definition -> %name rounding:? "=" sum              {% build.definition %}
constraint -> (%name ":"):? comparison              {% ([, comparison]) => comparison %}
comparison -> sum (%relation | "=") sum             {% build.constraint %}
      | "(" comparison ")"                          {% ([, inner]) => inner %}
result -> definition                                {% ([item]) => ({ ...item, kind: 'result' }) %}
      | sum                                         {% build.result %}

sum -> product                                      {% id %}
      | sum ("+" | "-") product                     {% build.binary %}
product -> signed                                   {% id %}
      | product ("*" | "/") signed                  {% build.binary %}
signed -> power                                     {% id %}
      | "-" signed                                  {% build.negation %}
      | "+" signed                                  {% ([, operand]) => operand %}
      | "%e" "^" signed                             {% build.exponential %}
power -> primary                                    {% id %}
      | power ("^") exponent                        {% build.binary %}
exponent -> primary                                 {% id %}
      | "-" exponent                                {% build.negation %}
      | "+" exponent                                {% ([, operand]) => operand %}
primary -> %number                                  {% build.number %}
      | %name                                       {% build.name %}
      | %name "(" arguments ")"                     {% build.call %}
      | rounding "(" sum ")"                        {% build.rounded %}
      | "(" sum ")"                                 {% ([, inner]) => inner %}
arguments -> sum                                    {% chained %}
      | arguments "," sum                           {% chained %}
rounding -> %rounding %format:?                     {% ([name, format]) => build.rounding(name, format, null) %}
      | %rounding "[" arguments "]"                 {% ([name, , list]) => build.rounding(name, null, list) %}
      | %rounding "[" %format "," arguments "]"     {% ([name, , format, , list]) => build.rounding(name, format, list) %}
