# ACSL, the language of annotations. Words that name a type arrive as %type tokens.
# A binder's body runs as far right as it can. To keep that unambiguous, each level of the logic has an "open" twin
# whose last operand is a binder, and an open expression is never a left operand.
@preprocessor typescript
@{%
import { anyToken } from '../../expression/syntax.js';
import * as make from '../syntax/annotation-actions.js';
%}
@lexer anyToken

clauses -> null                                           {% () => [] %}
      | clauses clause                                    {% ([list, clause]) => list.concat(clause) %}

clause -> ("requires" | "ensures" | "assumes" | "assert" | "check") named ";"  {% ([[word], body]) => ({ kind: word.text, body }) %}
      | "loop" ("invariant" | "variant") named ";"        {% ([, [word], body]) => ({ kind: word.text, body }) %}
      | "assigns" locations ";"                           {% ([, locations]) => ({ kind: 'assigns', locations }) %}
      | "loop" "assigns" locations ";"                    {% ([, , locations]) => ({ kind: 'loop assigns', locations }) %}
      | ("behavior" | "behaviour") %name ":"              {% ([, name]) => ({ kind: 'behaviour', name: name.text }) %}
      | ("complete" | "disjoint") ("behaviors" | "behaviours") names:? ";"  {% make.coverage %}
      | "logic" declared labels parameters "=" expression ";"   {% make.logic %}
      | "predicate" %name labels parameters "=" expression ";"  {% make.predicate %}
      | "lemma" %name labels ":" expression ";"           {% make.lemma %}
      | "ghost":? "\\set_model" "(" expression "," expression ")" ";"  {% (parts) => make.setModel(parts[3], parts[5]) %}
      | "ghost":? "\\set_model" variable "=" expression ";"     {% (parts) => make.setModel(parts[2], parts[4]) %}

named -> expression {% id %} | (%name | %string) ":" named {% (parts) => parts[2] %}
locations -> expressions ("\\from" expressions):?         {% make.locations %}
names -> %name {% ([name]) => [name.text] %} | names "," %name {% ([list, , name]) => [...list, name.text] %}
labels -> null {% () => undefined %} | "{" %name "}" {% ([, name]) => name.text %}
parameters -> null {% () => [] %} | "(" binders ")" {% (parts) => parts[1] %}

# Types

type -> %type:+                                           {% make.namedType %}
declared -> type "*":* %name ("[" expression:? "]"):?     {% make.declared %}
binders -> declared                                       {% ([binder]) => [binder] %}
      | binders "," declared                              {% ([list, , binder]) => [...list, binder] %}
      | binders "," "*":* %name                           {% make.furtherBinder %}

# The logic

expression -> choice {% id %} | openChoice {% id %}
expressions -> expression {% ([first]) => [first] %} | expressions "," expression {% ([list, , next]) => [...list, next] %}

choice -> equivalence {% id %} | equivalence "?" expression ":" choice {% make.conditional %}
equivalence -> implication {% id %} | equivalence "<==>" implication {% make.binary %}
implication -> disjunction {% id %} | disjunction "==>" implication {% make.binary %}
disjunction -> exclusion {% id %} | disjunction "||" exclusion {% make.binary %}
exclusion -> conjunction {% id %} | exclusion "^^" conjunction {% make.binary %}
conjunction -> bitOr {% id %} | conjunction "&&" bitOr {% make.binary %}

openChoice -> openEquivalence {% id %} | equivalence "?" expression ":" openChoice {% make.conditional %}
openEquivalence -> openImplication {% id %} | equivalence "<==>" openImplication {% make.binary %}
openImplication -> openDisjunction {% id %} | disjunction "==>" openImplication {% make.binary %}
openDisjunction -> openConjunction {% id %} | disjunction "||" openConjunction {% make.binary %}
openConjunction -> binding {% id %} | conjunction "&&" binding {% make.binary %}

binding -> ("\\forall" | "\\exists" | "\\lambda") binders ";" expression  {% make.quantifier %}
      | "\\let" %name "=" choice ";" expression           {% make.binding %}
      | "!" binding                                       {% ([sign, operand]) => make.unary([[sign], operand]) %}

# Terms

bitOr -> bitXor {% id %} | bitOr "|" bitXor {% make.binary %}
bitXor -> bitAnd {% id %} | bitXor "^" bitAnd {% make.binary %}
bitAnd -> relation {% id %} | bitAnd "&" relation {% make.binary %}

relation -> shift {% id %}
      | side (("<" | "<=" | ">" | ">=" | "==" | "!=") side):+  {% make.chain %}
      | shift "in" hole                                   {% ([left, , hole]) => make.chain([left, [[[{ text: '==' }], hole]]]) %}
side -> shift {% id %} | hole {% id %}
hole -> "?"                                               {% ([first]) => ({ kind: 'hole', first, last: first }) %}

shift -> sum {% id %} | shift ("<<" {% id %} | ">>" {% id %}) sum {% make.binary %}
sum -> product {% id %} | sum ("+" {% id %} | "-" {% id %}) product {% make.binary %}
product -> prefix {% id %} | product ("*" {% id %} | "/" {% id %} | "%" {% id %}) prefix {% make.binary %}

prefix -> postfix {% id %}
      | ("-" | "+" | "!" | "~" | "*" | "&") prefix        {% make.unary %}
      | "(" type "*":* ")" prefix                         {% make.cast %}

postfix -> primary {% id %}
      | postfix "[" subscript "]"                         {% make.index %}
      | postfix ("." | "->") %name                        {% make.member %}
subscript -> expression {% id %} | expression:? ".." expression:? {% make.range %}

primary -> (%number | %character)                         {% make.literal %}
      | variable {% id %}
      | %builtin                                          {% make.variable %}
      | (%name | %builtin) labels "(" expressions ")"     {% make.call %}
      | "(" subscript ")"                                 {% ([first, inner, last]) => ({ ...inner, first, last }) %}
variable -> %name                                         {% make.variable %}
