(** Proves a theorem whose named terms are Coq definitions. Coq recurses over the depth of a term, so every long list
    that it reads or compares comes in rows. *)
From Roundproof Require Export Format1.

Definition row_length := 256%nat.

(** The first row takes [room] items after its first. *)
Fixpoint in_rows {A} room (items : list A) :=
  match items with
  | [] => []
  | x :: items =>
      match room with
      | O => [x] :: in_rows row_length items
      | S room => let rows := in_rows room items in (x :: hd [] rows) :: tl rows
      end
  end.

Lemma concat_in_rows {A} room (items : list A) : concat (in_rows room items) = items.
Proof.
  revert room. induction items as [| x items IH]; intros [| room]; cbn [in_rows concat app]; f_equal; try apply IH.
  specialize (IH room). now destruct (in_rows room items).
Qed.

Definition rows := list (list (positive * phrase)).

Definition wording_in_rows c : rows * sentence :=
  let (definitions, s) := wording_of (read_problem c) in (in_rows row_length definitions, s).

Definition naming_by_rows (definitions : rows) values := naming (concat definitions) (concat values).
Definition named_rows named (definitions : rows) := map (named_values named) definitions.
Definition body_rows named (definitions : rows) := map (body_values named) definitions.

Strategy expand [naming_by_rows named_rows body_rows].

Lemma rows_agree named definitions : named_rows named definitions = body_rows named definitions ->
  named_values named (concat definitions) = body_values named (concat definitions).
Proof.
  induction definitions as [| row rest IH]; [easy |]. intros [= Row Rest%IH]. cbn [concat].
  induction row as [| [t body] row IHrow]; [exact Rest |]. injection Row as First Row%IHrow. cbn. now f_equal.
Qed.

Theorem certified_by_rows c wording values (named := naming_by_rows (fst wording) values) :
  wording_in_rows c = wording ->
  verdict_of c = Reached tt ->
  named_rows named (fst wording) = body_rows named (fst wording) ->
  meaning named (snd wording).
Proof.
  unfold wording_in_rows, named. destruct (wording_of _) as [definitions s] eqn:W. intros <- V D%rows_agree. revert D.
  unfold naming_by_rows. cbn [fst snd]. rewrite concat_in_rows. now apply certified with c.
Qed.

(** The wording is the name of a constant, so that Coq checks its type and stores it only once.
    Of two different constants the kernel unfolds the right one first, so the defined names are compared on the right. *)
Ltac certify c wording values :=
  let v := fresh "values" in
  pose (v := values);
  change_no_check (meaning (naming_by_rows (fst wording) v) (snd wording));
  refine (certified_by_rows c wording v _ _ _);
  [vm_cast_no_check (eq_refl wording) | vm_cast_no_check (eq_refl (Reached tt))
  | exact_no_check (eq_refl (body_rows (naming_by_rows (fst wording) v) (fst wording)))].
