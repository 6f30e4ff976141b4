# Gappa's language, with Roundproof's additions. A script is definitions, `{ formula }`, then hints.
# The grammar is unambiguous, and all its lists recurse on the left, which Earley parsing takes in linear time.
# It is fed in pieces (see pieces.ts); %term, %terms, %ratio, %formula and the like stand for a piece already read.
# `act(name)` calls the function of that name in actions.ts, with the values of the rule's symbols, or of those listed.
# `quote(name)` calls it with the value of the rule's one symbol, and its first and last tokens.
@preprocessor typescript
@{%
import { anyToken } from '../../../expression/syntax.js';
import { act, quote } from '../program.js';
%}
@lexer anyToken

# Statements. A definition's head is a piece of its own, since it says how its body is rounded.

head -> %name "="                                   {% act('head') %}
      | %name operator "="                          {% act('roundedHead') %}
      | "@" %name "=" operator ";"                  {% act('macro', 1, 3) %}
      | ("@pi" | "@FAITHFUL") "=" operator ";"      {% act('macro', 0, 2) %}
body -> sum ";"                                     {% act('define') %}
claim -> "{" formula "}"                            {% act('same', 1) %}

hint -> sum "->" sum ";"                            {% act('rewrite', 0, 2) %}
      | sum "->" sum "{" guards "}" ";"             {% act('rewrite', 0, 2, 4) %}
      | sum "~" sum ";"                             {% act('approximation', 0, 2) %}
      | "$" axes ";"                                {% act('split', 1) %}
      | sums "$" axes ";"                           {% act('split', 2, 0) %}
      | formula "$" axes ";"                        {% act('splitUntil', 2, 0) %}
guards -> relation                                  {% act('first') %}
      | guards "," relation                         {% act('append', 0, 2) %}
axes -> axis                                        {% act('first') %}
      | axes "," axis                               {% act('append', 0, 2) %}
axis -> sum                                         {% act('axis') %}
      | sum "in" integer                            {% act('evenAxis', 0, 2) %}
      | sum "in" "(" sums ")"                       {% act('pointedAxis', 0, 2, 3) %}

# What can stand between brackets.
group -> sums {% id %} | ratio {% id %} | formula {% id %}

# Formulas

formula -> implications                             {% act('implication') %}
implications -> disjunction                         {% act('first') %}
      | %implications                               {% act('read') %}
      | implications "->" disjunction               {% act('append', 0, 2) %}
disjunction -> conjunction                          {% id %}
      | disjunction "\\/" conjunction               {% act('or', 0, 2) %}
conjunction -> negation                             {% id %}
      | conjunction "/\\" negation                  {% act('and', 0, 2) %}
negation -> negated                                 {% quote('written') %}
negated -> simple                                   {% id %}
      | nots simple                                 {% act('negation') %}
nots -> "not"                                       {% act('first') %}
      | %nots                                       {% act('read') %}
      | nots "not"                                  {% act('append') %}
simple -> relation                                  {% id %}
      | "(" formula ")"                             {% act('same', 1) %}
      | %formula                                    {% act('read') %}

relation -> sum comparator sum                      {% act('comparison') %}
      | sum ("=" | "<>") sum                        {% act('equation') %}
      | sum "in" range                              {% act('enclosure', 0, 2) %}
      | sum "in" "?"                                {% act('hole') %}
      | ratio "in" range                            {% act('ratioEnclosure', 0, 2) %}
      | ratio "in" "?"                              {% act('ratioHole') %}
      | ratio comparator sum                        {% act('ratioComparison') %}
      | "|" ratio "|" ("<=" | "<") sum              {% act('ratioSize', 1, 3, 4) %}
      | ("@FIX" | "@FLT") "(" sums ")"              {% act('representable', 0, 2) %}
      | "@FAITHFUL" "(" sums ")"                    {% act('faithful', 0, 2) %}
comparator -> ("<=" | ">=" | "<" | ">")             {% id %}
range -> "[" sum ("," | ";") sum "]"                {% act('range', 0, 1, 3) %}
ratio -> sum ("-/" | "//") sum                      {% act('ratio') %}
      | %ratio                                      {% act('read') %}

# Expressions. As in Gappa, a sign covers the whole product after it: `x * -y * z` is x * -(y * z).

sums -> sum                                         {% act('first') %}
      | %terms                                      {% act('read') %}
      | sums "," sum                                {% act('append', 0, 2) %}
sum -> summand                                      {% id %}
      | sum sign summand                            {% act('binary') %}
summand -> product                                  {% id %}
      | tail                                        {% act('signed') %}
      | product times tail                          {% act('signedFactor') %}
tail -> segment                                     {% act('first') %}
      | %tail                                       {% act('read') %}
      | tail times segment                          {% act('extendTail') %}
segment -> signs primary                            {% act('segment') %}
      | signs compound                              {% act('compoundSegment') %}
signs -> sign                                       {% act('first') %}
      | %signs                                      {% act('read') %}
      | signs sign                                  {% act('append') %}
product -> primary {% id %} | compound {% id %}
compound -> product times primary                   {% act('binary') %}
sign -> "+" {% id %} | "-" {% id %}
times -> "*" {% id %} | "/" {% id %}

primary -> %number                                  {% act('number') %}
      | %name                                       {% act('name') %}
      | "@pi"                                       {% act('pi') %}
      | "(" sum ")"                                 {% act('same', 1) %}
      | "|" sum "|"                                 {% act('absolute', 0, 1) %}
      | operator "(" sums ")"                       {% act('application', 0, 2) %}
      | %term                                       {% act('read') %}

operator -> (%name | %builtin)                      {% act('operator') %}
      | %builtin %angle parameters %unangle         {% act('operator', 0, 2) %}
parameters -> parameter                             {% act('first') %}
      | parameters "," parameter                    {% act('append', 0, 2) %}
parameter -> %name {% id %} | integer {% id %}
integer -> %number {% id %} | sign %number          {% act('signedNumber') %}
