(** Linear combinations of terms with interval coefficients: src/search/affine/local-forms.ts. *)
From Roundproof Require Export Method IntervalArithmetic.

Definition summands := list (positive * interval).
Record form := Form { parts : summands; rest : interval }.

Definition just_one := point one.
Definition constant_form A := Form [] A.
Definition atom_form t := Form [(t, just_one)] only_zero.
Definition opposite_form f := Form (map (fun '(t, C) => (t, opposite C)) (parts f)) (opposite (rest f)).

Fixpoint taken_out t (l : summands) : option (interval * summands) :=
  match l with
  | [] => None
  | (u, C) :: l =>
      if (t =? u)%positive then Some (C, l)
      else match taken_out t l with Some (D, l) => Some (D, (u, C) :: l) | None => None end
  end.

Section Arithmetic.
  Variable ar : arithmetic.

  Fixpoint with_summand (l : summands) t D :=
    match l with
    | [] => [(t, D)]
    | (u, C) :: l => if (t =? u)%positive then (u, sum ar C D) :: l else (u, C) :: with_summand l t D
    end.

  Definition form_sum f g :=
    Form (fold_left (fun l '(t, D) => with_summand l t D) (parts g) (parts f)) (sum ar (rest f) (rest g)).

  Definition scaled_form A f := Form (map (fun '(t, C) => (t, product ar A C)) (parts f)) (product ar A (rest f)).

  Definition substituted f t g :=
    match taken_out t (parts f) with Some (C, others) => form_sum (Form others (rest f)) (scaled_form C g) | None => f end.

  Definition form_range (range : positive -> interval) f :=
    fold_left (fun total '(t, C) => sum ar total (product ar C (range t))) (parts f) (rest f).

  Variable value : valuation.

  Fixpoint spans (l : summands) x :=
    match l with [] => x = 0 | (t, C) :: l => exists c y, BND c C /\ spans l y /\ x = c * value t + y end.

  Definition encloses f x := exists y r, spans (parts f) y /\ BND r (rest f) /\ x = y + r.

  Lemma encloses_equal f x y : encloses f x -> y = x -> encloses f y.
  Proof. now intros H ->. Qed.

  Lemma in_just_one : BND 1 just_one.
  Proof. apply in_point. now rewrite real_one. Qed.

  Lemma constant_form_sound A x : BND x A -> encloses (constant_form A) x.
  Proof. intros H. exists 0, x. cbn [constant_form parts rest spans]. auto with real. Qed.

  Lemma atom_form_sound t : encloses (atom_form t) (value t).
  Proof.
    exists (value t), 0. split; [| split; [now apply in_only_zero | ring]].
    exists 1, 0. split; [exact in_just_one | split; [reflexivity | ring]].
  Qed.

  Lemma mapped_sound (F : interval -> interval) k f x : (forall c C, BND c C -> BND (k * c) (F C)) ->
    encloses f x -> encloses (Form (map (fun '(t, C) => (t, F C)) (parts f)) (F (rest f))) (k * x).
  Proof.
    intros H (y & r & Y & Rest & ->). exists (k * y), (k * r). split; [| split; [now apply H | ring]].
    cbn [parts]. revert y Y. induction (parts f) as [| [t C] l IH]; cbn [map spans]; [intros y ->; ring |].
    intros y (c & z & Hc & Z & ->). exists (k * c), (k * z). split; [auto | split; [auto | ring]].
  Qed.

  Lemma opposite_form_sound f x : encloses f x -> encloses (opposite_form f) (- x).
  Proof.
    intros F. replace (- x) with (-1 * x) by ring. apply mapped_sound; [| exact F].
    intros c C H. replace (-1 * c) with (- c) by ring. now apply opposite_sound.
  Qed.

  Lemma scaled_form_sound A f a x : BND a A -> encloses f x -> encloses (scaled_form A f) (a * x).
  Proof. intros H. apply mapped_sound. intros. now apply product_sound. Qed.

  Lemma with_summand_sound l t D d x : BND d D -> spans l x -> spans (with_summand l t D) (d * value t + x).
  Proof.
    intros Hd. revert x. induction l as [| [u C] l IH]; intros x X; cbn [with_summand]; [now exists d, x |].
    destruct X as (c & y & Hc & Y & ->). destruct (Pos.eqb_spec t u) as [-> | _].
    - exists (c + d), y. split; [now apply sum_sound | split; [easy | ring]].
    - exists c, (d * value t + y). split; [easy | split; [auto | ring]].
  Qed.

  Lemma form_sum_sound f g x y : encloses f x -> encloses g y -> encloses (form_sum f g) (x + y).
  Proof.
    intros (a & r & A & Hr & ->) (b & s & B & Hs & ->). exists (a + b), (r + s).
    split; [| split; [now apply sum_sound | ring]]. cbn [form_sum parts]. revert a b A B. generalize (parts f).
    induction (parts g) as [| [t D] m IH]; intros l a b A; cbn [fold_left spans]; [intros ->; now rewrite Rplus_0_r |].
    intros (d & z & Hd & Z & ->). replace (a + _) with (d * value t + a + z) by ring. auto using with_summand_sound.
  Qed.

  Lemma taken_out_sound t l C others x : taken_out t l = Some (C, others) -> spans l x -> spans ((t, C) :: others) x.
  Proof.
    revert others x. induction l as [| [u D] l IH]; intros others x; cbn [taken_out]; [easy |].
    destruct (Pos.eqb_spec t u) as [-> | _]; [now intros [= -> ->] |].
    destruct (taken_out t l) as [[E m] |]; [intros [= -> <-] (d & y & Hd & Y & ->) | easy].
    destruct (IH _ _ eq_refl Y) as (c & z & Hc & Z & ->).
    exists c, (d * value u + z). split; [easy | split; [now exists d, z | ring]].
  Qed.

  Lemma substituted_sound f t g x : encloses f x -> encloses g (value t) -> encloses (substituted f t g) x.
  Proof.
    intros F G. unfold substituted. destruct (taken_out _ _) as [[C others] |] eqn:E; [| exact F].
    destruct F as (y & r & Y & Hr & ->). destruct (taken_out_sound _ _ _ _ _ E Y) as (c & z & Hc & Z & ->).
    replace (_ + r) with (z + r + c * value t) by ring. apply form_sum_sound; [now exists z, r | now apply scaled_form_sound].
  Qed.

  Lemma form_range_sound range f x : (forall t, BND (value t) (range t)) -> encloses f x -> BND x (form_range range f).
  Proof.
    intros H (y & r & Y & Hr & ->). unfold form_range. revert y r Y Hr. generalize (rest f).
    induction (parts f) as [| [t C] l IH]; intros A y r; cbn [fold_left spans]; [intros ->; now rewrite Rplus_0_l |].
    intros (c & z & Hc & Z & ->) Hr. replace (_ + r) with (z + (r + c * value t)) by ring.
    auto using sum_sound, product_sound.
  Qed.
End Arithmetic.
