(** The rules of rules/rounding.rules. *)
From Roundproof Require Export FormatProofs RelativeBounds.

Lemma either_sign x A : ABS x A -> BND x A \/ BND x (opposite A).
Proof. unfold ABS, Rabs. rewrite in_opposite. destruct (Rcase_abs x); auto. Qed.

Lemma rounded_bounds_proof r x A : BND x A -> BND (rounded r x) (round_interval r A).
Proof. apply round_interval_sound. Qed.

Lemma rounded_magnitude_proof r x A : ABS x A ->
  ABS (rounded r x) (hull (magnitudes (round_interval r A)) (magnitudes (round_interval r (opposite A)))).
Proof. intros [H | H]%either_sign; apply hull_sound; auto using magnitudes_sound, round_interval_sound. Qed.

Lemma unrounded_bounds_proof r x A : BND (rounded r x) A -> BND x (unround r A).
Proof. apply unround_sound. Qed.

Lemma unrounded_magnitude_proof r x A : ABS (rounded r x) A ->
  ABS x (hull (magnitudes (unround r A)) (magnitudes (unround r (opposite A)))).
Proof. intros [H | H]%either_sign; apply hull_sound; auto using magnitudes_sound, unround_sound. Qed.

Lemma rounding_error_proof ar r x A : BND x A -> BND (rounded r x - x) (rounding_error ar r A).
Proof. apply rounding_error_sound. Qed.

Lemma rounding_error_anywhere_proof ar r x : BND (rounded r x - x) (rounding_error ar r (Between Infinite Infinite)).
Proof. apply rounding_error_sound, in_whole_line. Qed.

Lemma rounding_keeps_grid_proof r x k : FIX x k -> FIX (rounded r x) k.
Proof. rewrite !FIX_generic. apply generic_round_generic; auto with typeclass_instances. Qed.

Lemma rounding_keeps_bits_proof r x p : FLT x p -> FLT (rounded r x) p.
Proof.
  intros H. destruct p as [| p | p]; try (rewrite (FLT_without_bits _ _ H), rounded_zero by lia; apply FLT_zero).
  rewrite FLT_generic in *. apply generic_round_generic; auto with typeclass_instances.
Qed.

Lemma rounding_error_on_grid_proof ar r x E k : BND (rounded r x - x) E -> FIX x k -> BND (rounded r x - x) (snap_to_grid ar E k).
Proof.
  intros H F. apply bounds_on_grid_proof; [exact H |]. rewrite <- (Z.min_id k).
  auto using grid_of_difference_proof, rounding_keeps_grid_proof.
Qed.

Lemma relative_rounding_error_proof ar r x A : BND x A -> REL (rounded r x) x (relative_error ar r A).
Proof. intros H. now apply relative_REL, relative_error_sound. Qed.

Lemma relative_rounding_error_by_magnitude_proof ar r x A : ABS x A ->
  REL (rounded r x) x (hull (relative_error ar r A) (relative_error ar r (opposite A))).
Proof. intros [H | H]%either_sign; apply relative_REL, hull_sound; auto using relative_error_sound. Qed.

Lemma relative_rounding_error_anywhere_proof ar r x : REL (rounded r x) x (relative_error ar r (Between Infinite Infinite)).
Proof. apply relative_rounding_error_proof, in_whole_line. Qed.

Lemma relative_rounding_error_on_grid_proof ar r x k e E : FIX x k -> least_exponent (format_of r) = Some e -> (e <= k)%Z ->
  normal_error ar r (Between Infinite Infinite) = Some E -> REL (rounded r x) x E.
Proof. pose proof (in_whole_line x). eauto using relative_REL, normal_error_sound, FIX_weaken. Qed.

(** A format is the meeting of a grid and a number of bits. *)
Lemma in_format_iff f x : in_format f x <->
  (forall e, least_exponent f = Some e -> FIX x e) /\ (forall p, precision_of f = Some p -> FLT x p).
Proof.
  split.
  - intros H. split; intros n E; [apply FIX_generic | apply FLT_generic]; revert H; apply generic_inclusion_mag; intros _;
      destruct f; try easy; injection E as <-; cbn [fexp]; unfold FLT_exp, FLX_exp, FIX_exp; lia.
  - intros [G B]. destruct f as [p e | p | e]; [| now apply FLT_generic, B | now apply FIX_generic, G].
    destruct (Z_le_gt_dec (mag radix2 x - Zpos p) e);
      [generalize (proj1 (FIX_generic _ _) (G _ eq_refl)) | generalize (proj1 (FLT_generic _ _) (B _ eq_refl))];
      apply generic_inclusion_mag; cbn [fexp]; unfold FLT_exp, FLX_exp, FIX_exp; lia.
Qed.

Lemma grid_of_format_proof r x e : least_exponent (format_of r) = Some e -> FIX (rounded r x) e.
Proof. apply in_format_iff, rounded_in_format. Qed.

Lemma bits_of_format_proof r x p : precision_of (format_of r) = Some p -> FLT (rounded r x) p.
Proof. apply in_format_iff, rounded_in_format. Qed.

Lemma exact_in_floating_point_proof r x k p e q : FIX x k -> FLT x p ->
  least_exponent (format_of r) = Some e -> (e <= k)%Z -> precision_of (format_of r) = Some q -> (p <= q)%Z -> rounded r x = x.
Proof.
  intros G B E K Q P. apply rounded_exact, in_format_iff. rewrite E, Q. split; intros n [= <-]; eauto using FIX_weaken, FLT_weaken.
Qed.

Lemma exact_without_underflow_proof r x p q : FLT x p ->
  never_underflows r = true -> precision_of (format_of r) = Some q -> (p <= q)%Z -> rounded r x = x.
Proof.
  intros B N Q P. destruct r as [[] d]; try easy. injection Q as <-. now apply rounded_exact, FLT_generic, (FLT_weaken _ p).
Qed.

Lemma exact_in_fixed_point_proof r x k e : FIX x k ->
  is_fixed_point r = true -> least_exponent (format_of r) = Some e -> (e <= k)%Z -> rounded r x = x.
Proof.
  intros G F E K. destruct r as [[] d]; try easy. injection E as <-. now apply rounded_exact, FIX_generic, (FIX_weaken _ k).
Qed.
