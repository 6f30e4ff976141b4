(** Intervals whose ends may be open or infinite: the counterpart of src/number/interval.ts. *)
From Roundproof Require Export Directed.

Inductive bound := Infinite | Closed (x : num) | Open (x : num).
Record interval := Between { lower : bound; upper : bound }.

Definition above b (x : R) := match b with Infinite => True | Closed l => l <= x | Open l => l < x end.
Definition below b (x : R) := match b with Infinite => True | Closed u => x <= u | Open u => x < u end.
Definition BND (x : R) A := above (lower A) x /\ below (upper A) x.

Definition end_value b := match b with Infinite => None | Closed x | Open x => Some x end.
Definition is_open b := match b with Closed _ => false | _ => true end.
Definition end_at (open : bool) x := if open then Open x else Closed x.

Definition closed l u := Between (Closed l) (Closed u).
Definition point x := closed x x.
Definition symmetric radius := closed (negate radius) radius.
Definition whole_line := Between Infinite Infinite.
Definition nonnegative := Between (Closed zero) Infinite.
Definition only_zero := point zero.
Definition empty := Between (Open zero) (Open zero).

(** Unfolds membership, and splits on every comparison of numbers that a definition makes. *)
Ltac by_ends :=
  unfold BND in *; cbn [above below lower upper end_value is_open end_at andb orb negb] in *;
  repeat match goal with
  | |- context [sign ?x] => destruct (sign_spec x)
  | |- context [is_zero ?x] => destruct (is_zero_spec x)
  | |- context [less ?x ?y] => destruct (less_spec x y)
  | |- context [at_most ?x ?y] => destruct (at_most_spec x y)
  end;
  cbn [above below lower upper end_at andb orb negb] in *; to_R.

Lemma in_closed x l u : BND x (closed l u) <-> l <= x <= u.
Proof. reflexivity. Qed.
Lemma in_point x c : BND x (point c) <-> x = c.
Proof. unfold point. rewrite in_closed. lra. Qed.
Lemma in_symmetric x r : BND x (symmetric r) <-> Rabs x <= r.
Proof. unfold symmetric. rewrite in_closed, real_negate. split_Rabs; lra. Qed.
Lemma in_only_zero x : BND x only_zero <-> x = 0.
Proof. unfold only_zero. now rewrite in_point, real_zero. Qed.
Lemma in_nonnegative x : BND x nonnegative <-> 0 <= x.
Proof. unfold nonnegative. by_ends. tauto. Qed.
Lemma in_whole_line x : BND x whole_line.
Proof. now split. Qed.

Definition opposite_end b :=
  match b with Infinite => Infinite | Closed x => Closed (negate x) | Open x => Open (negate x) end.
Definition opposite A := Between (opposite_end (upper A)) (opposite_end (lower A)).

Lemma above_opposite b x : above (opposite_end b) x <-> below b (- x).
Proof. destruct b; cbn [opposite_end]; by_ends; lra. Qed.
Lemma below_opposite b x : below (opposite_end b) x <-> above b (- x).
Proof. destruct b; cbn [opposite_end]; by_ends; lra. Qed.

Lemma in_opposite x A : BND x (opposite A) <-> BND (- x) A.
Proof. unfold BND, opposite; cbn [lower upper]. rewrite above_opposite, below_opposite. tauto. Qed.

Lemma opposite_sound x A : BND x A -> BND (- x) (opposite A).
Proof. now rewrite in_opposite, Ropp_involutive. Qed.

Definition is_empty A :=
  match lower A, upper A with
  | Closed l, Closed u => less u l
  | Closed l, Open u | Open l, (Closed u | Open u) => at_most u l
  | _, _ => false
  end.

Lemma is_empty_sound x A : BND x A -> is_empty A = true -> False.
Proof. destruct A as [[] []]; unfold is_empty; by_ends; try easy; lra. Qed.

Definition is_nonnegative A :=
  match lower A with Infinite => false | Closed l | Open l => match sign l with Lt => false | _ => true end end.
Definition is_positive A :=
  match lower A with Closed l => match sign l with Gt => true | _ => false end | _ => is_nonnegative A end.
Definition is_nonpositive A := is_nonnegative (opposite A).
Definition is_negative A := is_positive (opposite A).
Definition is_only_zero A := is_nonnegative A && is_nonpositive A.
Definition excludes_zero A := is_positive A || is_negative A.

Lemma is_nonnegative_sound x A : BND x A -> is_nonnegative A = true -> 0 <= x.
Proof. destruct A as [[] u]; unfold is_nonnegative; by_ends; try easy; lra. Qed.
Lemma is_positive_sound x A : BND x A -> is_positive A = true -> 0 < x.
Proof. destruct A as [[] u]; unfold is_positive, is_nonnegative; by_ends; try easy; lra. Qed.
Lemma is_nonpositive_sound x A : BND x A -> is_nonpositive A = true -> x <= 0.
Proof. intros H S. pose proof (is_nonnegative_sound _ _ (opposite_sound _ _ H) S). lra. Qed.
Lemma is_negative_sound x A : BND x A -> is_negative A = true -> x < 0.
Proof. intros H S. pose proof (is_positive_sound _ _ (opposite_sound _ _ H) S). lra. Qed.
Lemma is_only_zero_sound x A : BND x A -> is_only_zero A = true -> x = 0.
Proof.
  intros H [S T]%andb_prop. apply Rle_antisym; eauto using is_nonnegative_sound, is_nonpositive_sound.
Qed.
Lemma excludes_zero_sound x A : BND x A -> excludes_zero A = true -> x <> 0.
Proof. intros H [S | S]%orb_prop; [apply (is_positive_sound x) in S | apply (is_negative_sound x) in S]; auto; lra. Qed.

(** Whether the first lower end excludes all that the second does. *)
Definition lower_within a b :=
  match a, b with
  | _, Infinite => true
  | Infinite, _ => false
  | Closed x, Open y => less y x
  | Closed x, Closed y | Open x, (Closed y | Open y) => at_most y x
  end.
Definition upper_within a b := lower_within (opposite_end a) (opposite_end b).

Lemma lower_within_spec a b x : if lower_within a b then above a x -> above b x else above b x -> above a x.
Proof. destruct a, b; unfold lower_within; by_ends; lra. Qed.
Lemma upper_within_spec a b x : if upper_within a b then below a x -> below b x else below b x -> below a x.
Proof.
  pose proof (lower_within_spec (opposite_end a) (opposite_end b) (- x)) as H. unfold upper_within.
  destruct (lower_within _ _); now rewrite !above_opposite, Ropp_involutive in H.
Qed.

Definition is_within A B := lower_within (lower A) (lower B) && upper_within (upper A) (upper B).
Definition intersect A B :=
  Between (if lower_within (lower A) (lower B) then lower A else lower B)
    (if upper_within (upper A) (upper B) then upper A else upper B).
Definition hull A B :=
  Between (if lower_within (lower A) (lower B) then lower B else lower A)
    (if upper_within (upper A) (upper B) then upper B else upper A).
Definition contains A c := is_within (point c) A.

Local Ltac compare_ends x A B :=
  pose proof (lower_within_spec (lower A) (lower B) x); pose proof (upper_within_spec (upper A) (upper B) x);
  unfold BND, is_within, intersect, hull; cbn [lower upper]; destruct (lower_within _ _), (upper_within _ _).

Lemma is_within_sound x A B : BND x A -> is_within A B = true -> BND x B.
Proof. compare_ends x A B; try discriminate; tauto. Qed.
Lemma intersect_sound x A B : BND x A -> BND x B -> BND x (intersect A B).
Proof. compare_ends x A B; tauto. Qed.
Lemma hull_sound x A B : BND x A \/ BND x B -> BND x (hull A B).
Proof. compare_ends x A B; tauto. Qed.
Lemma contains_sound A c : contains A c = true -> BND c A.
Proof. now apply is_within_sound, in_point. Qed.

Lemma BND_between x y z A : BND x A -> BND z A -> x <= y <= z -> BND y A.
Proof. destruct A as [[] []]; by_ends; lra. Qed.

Definition other_side b := match b with Infinite => None | Closed x => Some (Open x) | Open x => Some (Closed x) end.

(** The hull of the members of A outside [removed]. *)
Definition without A removed :=
  let keep side := let part := intersect A side in if is_empty part then None else Some part in
  match
    match other_side (lower removed) with Some b => keep (Between Infinite b) | None => None end,
    match other_side (upper removed) with Some b => keep (Between b Infinite) | None => None end
  with
  | Some left_part, Some right_part => hull left_part right_part
  | Some part, None | None, Some part => part
  | None, None => empty
  end.

Lemma without_sound x A removed : BND x A -> ~ BND x removed -> BND x (without A removed).
Proof.
  intros HA H.
  assert (Sides : (exists b, other_side (lower removed) = Some b /\ BND x (Between Infinite b)) \/
                  (exists b, other_side (upper removed) = Some b /\ BND x (Between b Infinite))).
  { apply Classical_Prop.not_and_or in H as [H | H]; [left; destruct (lower removed) | right; destruct (upper removed)];
      cbn in H; try tauto; eexists; (split; [reflexivity |]); clear HA; by_ends; lra. }
  unfold without. destruct Sides as [(b & -> & S) | (b & -> & S)]; apply (intersect_sound _ _ _ HA) in S;
    pose proof (is_empty_sound _ _ S) as Inhabited; apply not_true_is_false in Inhabited; rewrite Inhabited;
    (destruct (other_side _); [destruct (is_empty _) in |- * |]); auto using hull_sound.
Qed.

(** The absolute values of the members. *)
Definition magnitudes A :=
  if is_nonnegative A then A
  else if is_nonpositive A then opposite A
  else Between (Closed zero) (upper (hull A (opposite A))).

Lemma magnitudes_sound x A : BND x A -> BND (Rabs x) (magnitudes A).
Proof.
  intros H. pose proof (opposite_sound _ _ H). unfold magnitudes.
  destruct (is_nonnegative A) eqn:S; [rewrite Rabs_pos_eq; eauto using is_nonnegative_sound |].
  destruct (is_nonpositive A) eqn:T; [rewrite Rabs_left1; eauto using is_nonpositive_sound |].
  split; [cbn [lower above]; rewrite real_zero; apply Rabs_pos |].
  apply (hull_sound (Rabs x) A (opposite A)). unfold Rabs. destruct (Rcase_abs x); auto.
Qed.

Definition only_member A :=
  match end_value (lower A), end_value (upper A) with
  | Some l, Some u => if equals l u then Some l else None
  | _, _ => None
  end.

Lemma only_member_sound x A c : BND x A -> only_member A = Some c -> x = c.
Proof.
  destruct A as [[] []]; unfold only_member; by_ends; try easy; case equals_spec; intros E H [= <-]; lra.
Qed.
