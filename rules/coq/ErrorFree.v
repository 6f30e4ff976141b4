(** The error-free transformations of rules/error-free.rules. *)
From Flocq Require Import Plus_error Mult_error Div_sqrt_error Sterbenz.
From Roundproof Require Export Scaling.

Section Unbounded.
  Variable p : positive.
  Notation fits x := (FLT x (Zpos p)).
  Notation rn d := (rounded (Rounding (Unbounded p) d)).

  Lemma rounded_fits d x : fits (rn d x).
  Proof. now apply bits_of_format_proof. Qed.

  Lemma fitting_is_exact d x : fits x -> rn d x = x.
  Proof. intros H. now apply rounded_exact, FLT_generic. Qed.

  Lemma equal_fits x y : fits x -> x = y -> fits y.
  Proof. congruence. Qed.

  Lemma near_difference_fits x y : fits x -> fits y -> y / 2 <= x <= 2 * y -> fits (x - y).
  Proof. rewrite !FLT_generic. apply sterbenz; auto with typeclass_instances. Qed.

  Lemma sum_error_fits d a b : is_nearest d = true -> fits a -> fits b -> fits (rn d (a + b) - (a + b)).
  Proof.
    intros N. destruct (is_nearest_spec (Rounding (Unbounded p) d) N) as [choice ->]. rewrite !FLT_generic.
    apply (plus_error radix2 (fexp (Unbounded p))).
  Qed.

  (** Either the sum cancels and is exact, or it rounds to within a factor of two of a. *)
  Lemma absorbed_by_positive d a b : fits a -> fits b -> Rabs b <= a -> fits (rn d (a + b) - a).
  Proof.
    intros A B Order%Rabs_le_inv. destruct (Rle_or_lt b (- a / 2)).
    - rewrite fitting_is_exact; [apply (equal_fits b); [easy | ring] |].
      apply (equal_fits (a - - b)); [apply near_difference_fits; auto using bits_of_opposite_proof; lra | ring].
    - apply near_difference_fits; [apply rounded_fits | easy |].
      rewrite <- (fitting_is_exact d (a / 2)), <- (fitting_is_exact d (2 * a)).
      + split; apply rounded_monotone; lra.
      + rewrite Rmult_comm. exact (FLT_scale _ _ 1 A).
      + exact (FLT_scale _ _ (-1) A).
  Qed.

  Lemma absorbed_by_larger d a b : fits a -> fits b -> Rabs b <= Rabs a -> fits (rn d (a + b) - a).
  Proof.
    intros A B Order. destruct (Rle_or_lt 0 a); [apply absorbed_by_positive; auto; now rewrite <- (Rabs_pos_eq a) |].
    apply (equal_fits (- (rn (mirror_direction d) (- a + - b) - - a))).
    - apply bits_of_opposite_proof, absorbed_by_positive; auto using bits_of_opposite_proof. split_Rabs; lra.
    - rewrite <- Ropp_plus_distr, (rounded_mirror (Rounding (Unbounded p) d)). ring.
  Qed.

  Lemma grid_step x k n : FIX x k -> (k <= n)%Z -> Rabs x < pow2 n -> Rabs x <= pow2 n - pow2 k.
  Proof.
    intros [m ->] K. pose proof (bpow_gt_0 radix2 k). replace n with (n - k + k)%Z by ring.
    rewrite bpow_plus, <- (IZR_Zpower radix2 (n - k)), Rabs_mult, (Rabs_pos_eq (pow2 k)), <- abs_IZR by (lia || lra).
    intros Less%Rmult_lt_reg_r%lt_IZR; [| easy]. assert (IZR (Z.abs m) <= IZR (radix2 ^ (n - k)) - 1); [| nra].
    rewrite <- minus_IZR. apply IZR_le. lia.
  Qed.

  Lemma fits_on_grid x k : FIX x k -> Rabs x <= pow2 (k + Zpos p) -> fits x.
  Proof.
    intros G [Less | Top]; [replace (Zpos p) with (k + Zpos p - k)%Z by ring; now apply FLT_below |].
    apply FLT_generic, generic_format_abs_inv. rewrite Top. apply generic_format_bpow. unfold FLX_exp. lia.
  Qed.

  (** If b is the larger, all happens on the grid of its last place, and the error is at most one step. *)
  Lemma absorbed_on_grid d a b k : fits a -> fits b -> FIX a k -> Rabs b < pow2 (k + Zpos p) -> fits (rn d (a + b) - a).
  Proof.
    intros A B G Small. destruct (Rle_or_lt (Rabs b) (Rabs a)) as [| Larger]; [now apply absorbed_by_larger |].
    assert (b <> 0) by (split_Rabs; lra). apply mag_le_bpow in Small; [| easy].
    set (e := (mag radix2 b - Zpos p)%Z). pose proof (bpow_mag_gt radix2 b) as Top.
    assert (Ga : FIX a e) by (apply (FIX_weaken _ k); [easy | unfold e; lia]).
    assert (Gb : FIX b e) by (eexists; exact (proj1 (FLT_generic _ _) B)).
    assert (Gs : FIX (a + b) e) by (rewrite <- (Z.min_id e); now apply grid_of_sum_proof).
    assert (Minus : forall x, FIX x e -> FIX (rn d (a + b) - x) e).
    { intros. rewrite <- (Z.min_id e). auto using grid_of_difference_proof, rounding_keeps_grid_proof. }
    assert (Error : Rabs (rn d (a + b) - (a + b)) < pow2 (e + 1)).
    { apply error_below_spacing. intros NZ. cbn [format_of fexp]. unfold FLX_exp, e.
      assert (mag radix2 (a + b) <= mag radix2 b + 1)%Z; [| lia].
      apply mag_le_bpow; [easy |]. rewrite bpow_plus_1. cbn [radix_val radix2]. split_Rabs; lra. }
    apply (grid_step _ e) in Error, Top; auto; try (unfold e; lia). rewrite bpow_plus_1 in Error. cbn [radix_val radix2] in Error.
    apply (fits_on_grid _ e); [auto |]. replace (e + Zpos p)%Z with (mag radix2 b : Z) by (unfold e; lia). split_Rabs; lra.
  Qed.

  (** Unless the sum is exact, either a or the rounded sum is the larger operand of a FastTwoSum. *)
  Lemma rest_of_sum d a b : fits a -> fits b -> fits (rn d (a + b) - rn d (rn d (a + b) - a)).
  Proof.
    intros A B. assert (Exact : fits (rn d (a + b) - a) -> fits (rn d (a + b) - rn d (rn d (a + b) - a))).
    { intros H. rewrite (fitting_is_exact _ _ H). apply (equal_fits a); [easy | ring]. }
    destruct (Rle_or_lt (Rabs b) (Rabs a)); [auto using absorbed_by_larger |].
    destruct (Rle_or_lt (Rabs a) (Rabs (a + b))) as [Large | Small].
    - apply (equal_fits (- (rn d (rn d (a + b) + - a) - rn d (a + b)))); [| unfold Rminus; ring].
      apply bits_of_opposite_proof, absorbed_by_larger; auto using rounded_fits, bits_of_opposite_proof.
      rewrite Rabs_Ropp. apply abs_round_ge_generic; auto with typeclass_instances. now apply generic_format_abs, FLT_generic.
    - apply Exact. rewrite fitting_is_exact; [apply (equal_fits b); [easy | ring] |].
      destruct (Rle_or_lt 0 b); [apply (equal_fits (b - - a)) | apply (equal_fits (- (- b - a))); [apply bits_of_opposite_proof |]];
        try ring; apply near_difference_fits; auto using bits_of_opposite_proof; split_Rabs; lra.
  Qed.

  (** The rounded part is b plus the sum's error, which is a number of the format and no larger than b. *)
  Lemma rest_of_operand d a b : is_nearest d = true -> fits a -> fits b -> fits (b - rn d (rn d (a + b) - a)).
  Proof.
    intros N A B. replace (rn d (a + b) - a) with (b + (rn d (a + b) - (a + b))) by ring. rewrite <- Ropp_minus_distr.
    apply bits_of_opposite_proof, absorbed_by_larger; auto using sum_error_fits.
    destruct (is_nearest_spec (Rounding (Unbounded p) d) N) as [choice ->].
    apply (plus_error_le_r radix2 (fexp (Unbounded p))); now apply FLT_generic.
  Qed.
End Unbounded.

(** Names the rounding's precision, and gives every operand that many bits. *)
Ltac in_one_format r :=
  intros; destruct r as [[| bits |] d]; try discriminate; cbn [format_of direction_of precision_of] in *;
  repeat match goal with H : Some _ = Some _ |- _ => injection H as <- end;
  repeat match goal with H : FLT _ ?q |- _ => is_var q; apply (FLT_weaken _ _ (Zpos bits)) in H; [| lia] end.

Section Rules.
  Variables (r : rounding) (a b : R) (p q n m : Z).
  Hypotheses (A : FLT a p) (B : FLT b q) (Unbounded : never_underflows r = true).
  Hypotheses (Bits : precision_of (format_of r) = Some n) (Enough : (Z.max p q <= n)%Z).
  Hypothesis Result : precision_of (format_of r) = Some m.
  Notation nearest := (is_nearest (direction_of r) = true).

Lemma error_of_sum_fits_proof : nearest -> FLT (rounded r (a + b) - (a + b)) m.
Proof. in_one_format r. now apply sum_error_fits. Qed.

Lemma error_of_product_fits_proof : FLT (rounded r (a * b) - a * b) m.
Proof. in_one_format r. rewrite FLT_generic in *. apply mult_error_FLX; auto with typeclass_instances. Qed.

Lemma remainder_of_quotient_fits_proof : FLT (a - rounded r (a / b) * b) m.
Proof. in_one_format r. rewrite FLT_generic in *. apply div_error_FLX; auto with typeclass_instances. Qed.

Lemma absorbed_part_fits_by_order_proof L : LIN b a L ->
  is_within L (Between (Closed (dyadic (-1) 0)) (Closed (dyadic 1 0))) = true -> FLT (rounded r (a + b) - a) m.
Proof.
  intros (l & H & E) W. apply (is_within_sound _ _ _ H), (proj1 (in_closed _ _ _)) in W. rewrite !real_dyadic_numeral in W. cbn [bpow] in W.
  in_one_format r. apply absorbed_by_larger; auto. rewrite E, Rabs_mult. pose proof (Rabs_pos a).
  assert (Rabs l <= 1) by (split_Rabs; lra). nra.
Qed.

Lemma absorbed_part_fits_by_grid_proof k n' S : FIX a k -> BND b S -> precision_of (format_of r) = Some n' ->
  is_within S (below_power (k + n')) = true -> FLT (rounded r (a + b) - a) m.
Proof.
  intros G H P W. apply (is_within_sound _ _ _ H), in_below_power in W. in_one_format r. now apply (absorbed_on_grid _ _ _ _ k).
Qed.

Lemma rest_of_sum_fits_proof : FLT (rounded r (a + b) - rounded r (rounded r (a + b) - a)) m.
Proof. in_one_format r. now apply rest_of_sum. Qed.

Lemma rest_of_operand_fits_proof : nearest -> FLT (b - rounded r (rounded r (a + b) - a)) m.
Proof. in_one_format r. now apply rest_of_operand. Qed.
End Rules.

Lemma remainder_of_root_fits_proof r a p n m : FLT a p -> is_nearest (direction_of r) = true -> never_underflows r = true ->
  precision_of (format_of r) = Some n -> (Z.max p 2 <= n)%Z -> precision_of (format_of r) = Some m ->
  FLT (a - rounded r (sqrt a) * rounded r (sqrt a)) m.
Proof.
  intros A N. destruct (is_nearest_spec r N) as [choice ->]. in_one_format r. rewrite FLT_generic in *.
  apply sqrt_error_FLX_N; auto with typeclass_instances; lia.
Qed.

Definition ignores_sign r := match direction_of r with ZR | AW | NZ | NA => false | _ => true end.
Definition on_grid r k := Rounding (Fixed k) (direction_of r).
Definition binade k := closed (power_of_two (k - 1)) (power_of_two k).
Notation prim_ignores_sign ar := ignores_sign (only parsing).
Notation prim_on_grid ar := on_grid (only parsing).
Notation prim_binade ar := binade (only parsing).

Lemma to_integer_shift r y n : ignores_sign r = true ->
  to_integer (direction_of r) (y + IZR (2 * n)) = (to_integer (direction_of r) y + 2 * n)%Z.
Proof.
  unfold ignores_sign. intros I. pose proof (Zfloor_ub y) as High. destruct (Zfloor_lb y) as [Low | <-].
  2: now rewrite <- plus_IZR, !Zrnd_IZR by apply to_integer_valid.
  set (m := Zfloor y) in *. clearbody m.
  rewrite (to_integer_between _ m y), (to_integer_between _ (m + 2 * n)), Z.even_add_mul_2; rewrite ?plus_IZR; try lra.
  replace (y + IZR (2 * n) - (IZR m + IZR (2 * n))) with (y - IZR m) by ring.
  destruct (direction_of r); try easy; destruct (Rcompare _ _), (Z.even m); cbv - [Z.add Z.mul]; ring.
Qed.

Lemma rounding_in_binade p d e x : pow2 (e + Zpos p - 1) <= Rabs x <= pow2 (e + Zpos p) ->
  rounded (Rounding (Unbounded p) d) x = rounded (Rounding (Fixed e) d) x.
Proof.
  intros [Low [High | Top]].
  - unfold rounded, round, scaled_mantissa, cexp. rewrite (mag_unique radix2 x (e + Zpos p)) by easy.
    cbn [format_of fexp]. unfold FLX_exp, FIX_exp. now rewrite Z.add_simpl_r.
  - rewrite !rounded_exact; [easy | ..]; apply generic_format_abs_inv; rewrite Top; apply generic_format_bpow;
      cbn [format_of fexp]; unfold FLX_exp, FIX_exp; lia.
Qed.

Lemma rounding_by_addition_proof r other a c k S e e' e'' n : FIX c k -> ABS (a + c) S ->
  same_rounding other (on_grid r e) = true -> ignores_sign r = true -> never_underflows r = true ->
  least_exponent (format_of other) = Some e' -> (e' + 1 <= k)%Z -> precision_of (format_of r) = Some n ->
  is_within S (binade (e'' + n)) = true -> least_exponent (format_of other) = Some e'' ->
  rounded r (a + c) - c = rounded other a.
Proof.
  intros G H ->%same_rounding_sound I U [= <-] K P W [= <-]. apply (is_within_sound _ _ _ H), (proj1 (in_closed _ _ _)) in W.
  rewrite !real_power_of_two in W. destruct (FIX_weaken _ _ _ G K) as [m C]. pose proof (to_integer_shift r (a * pow2 (- e)) m I) as Shift.
  in_one_format r. rewrite (rounding_in_binade _ _ e) by easy. unfold rounded, round, scaled_mantissa, cexp, on_grid, F2R.
  cbn [format_of direction_of fexp FIX_exp Fnum Fexp]. unfold FIX_exp. rewrite bpow_plus_1 in C. cbn [radix_val radix2] in C.
  replace ((a + c) * pow2 (- e)) with (a * pow2 (- e) + IZR (2 * m)); [rewrite Shift, plus_IZR, mult_IZR, C; ring |].
  rewrite C, mult_IZR, bpow_opp. field. apply Rgt_not_eq, bpow_gt_0.
Qed.
