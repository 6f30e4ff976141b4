(** Arithmetic on interval ends. Each result equals that of src/number/directed.ts: the exact one, rounded once. *)
From Bignums Require Import BigZ.
From Roundproof Require Export Number.

Record arithmetic := Arithmetic { working_precision : Z; keeps_fractions : bool }.

Definition trailing_zeros m := BigN.to_Z (BigN.tail0 (BigZ.to_N m)).

(** The odd part of m and the exponent of its even part. Checking the product spares a proof about [tail0]. *)
Definition odd_part m :=
  if BigZ.even m then
    let twos := Z.max 0 (trailing_zeros m) in
    let odd := shift m (- twos) in
    if BigZ.eqb (shift odd twos) m then (odd, twos) else (m, 0%Z)
  else (m, 0%Z).

Lemma odd_part_spec m : IZR (toZ m) = IZR (toZ (fst (odd_part m))) * pow2 (snd (odd_part m)).
Proof.
  unfold odd_part. destruct (BigZ.even m); [| cbn [fst snd bpow]; ring].
  rewrite BigZ.spec_eqb. case Z.eqb_spec; intros H; cbn [fst snd]; [| cbn [bpow]; ring].
  rewrite <- H at 1. apply shift_left. lia.
Qed.

(** The canonical form: an odd mantissa over an odd denominator, which is above 1 and coprime to it. *)
Definition reduce x :=
  let (m, twos) := odd_part (mantissa x) in
  match x with
  | Dyadic _ e => Dyadic m (e + twos)
  | Fraction _ e _ =>
      let (d, halves) := odd_part (denominator x) in
      let common := BigZ.gcd m d in
      let e := (e + twos - halves)%Z in
      let m := BigZ.div m common in
      let d := BigZ.div d common in
      if BigZ.eqb d BigZ.one then Dyadic m e else Fraction m e d
  end.

Lemma real_reduce x : real (reduce x) = x.
Proof.
  unfold reduce. pose proof (odd_part_spec (mantissa x)) as Hm. destruct (odd_part (mantissa x)) as [m twos].
  pose proof (odd_part_spec (denominator x)) as Hd. pose proof (real_denominator_positive x) as Positive.
  destruct x as [m0 e | m0 e d0]; cbn [fst snd mantissa] in Hm.
  { rewrite !real_dyadic, Hm, bpow_plus. ring. }
  destruct (odd_part (denominator _)) as [d halves]. cbn [fst snd] in Hd.
  pose proof (bpow_gt_0 radix2 halves). assert (D : (0 < toZ d)%Z) by (apply lt_IZR; nra).
  unfold real at 2. rewrite Hd. cbn [mantissa exponent]. rewrite Hm. clear Hm Hd Positive.
  destruct (Z.gcd_divide_l (toZ m) (toZ d)) as [a Ha], (Z.gcd_divide_r (toZ m) (toZ d)) as [b Hb].
  pose proof (Z.gcd_nonneg (toZ m) (toZ d)).
  remember (Z.gcd _ _) as g eqn:Eg in *. assert (G : (0 < g)%Z) by (destruct g; lia).
  assert (B : (0 < b)%Z) by (apply (Z.mul_pos_cancel_r b g); lia).
  assert (Ea : toZ (BigZ.div m (BigZ.gcd m d)) = a) by (to_Z; rewrite <- Eg, Ha; apply Z.div_mul; lia).
  assert (Eb : toZ (BigZ.div d (BigZ.gcd m d)) = b) by (to_Z; rewrite <- Eg, Hb; apply Z.div_mul; lia).
  transitivity (IZR a * pow2 (e + twos - halves) / IZR b).
  - rewrite BigZ.spec_eqb, Eb, BigZ.spec_1. destruct (Z.eqb_spec b 1) as [-> | _].
    + rewrite real_dyadic, Ea. field.
    + now rewrite real_fraction, Ea, Eb by lia.
  - rewrite Ha, Hb, !mult_IZR. unfold Z.sub. rewrite !bpow_plus, bpow_opp. apply IZR_lt in G, B. field. lra.
Qed.
#[export] Hint Rewrite real_reduce : real.

(** ⌊x⌋. *)
Definition floor x :=
  let whole := shift (mantissa x) (exponent x) in
  match x with Dyadic _ _ => whole | Fraction _ _ _ => BigZ.div whole (denominator x) end.

Lemma floor_spec x : toZ (floor x) = Zfloor x.
Proof.
  destruct x as [m e | m e d0]; [rewrite real_dyadic; apply shift_floor |].
  pose proof (denominator_positive (Fraction m e d0)) as Hd. unfold floor, real.
  rewrite BigZ.spec_div, shift_floor. set (d := toZ (denominator _)) in *. set (y := _ * pow2 _). clearbody d y.
  symmetry. apply Zfloor_imp. pose proof (Zfloor_lb y). pose proof (Zfloor_ub y).
  pose proof (IZR_le _ _ (Z.mul_div_le (Zfloor y) d Hd)) as Low.
  pose proof (IZR_le _ _ (Zlt_le_succ _ _ (Z.mul_succ_div_gt (Zfloor y) d Hd))) as High.
  unfold Z.succ in High. rewrite ?mult_IZR, ?plus_IZR in *. apply IZR_lt in Hd.
  assert (y / IZR d * IZR d = y) by (field; lra). split; nra.
Qed.

Definition floor_to_grid x grid := Dyadic (floor (scale x (- grid))) grid.

Lemma floor_to_grid_le x grid : floor_to_grid x grid <= x.
Proof.
  unfold floor_to_grid. rewrite real_dyadic, floor_spec, real_scale, bpow_opp.
  pose proof (bpow_gt_0 radix2 grid). pose proof (Zfloor_lb (x * / pow2 grid)).
  assert (x * / pow2 grid * pow2 grid = x) by (field; lra). nra.
Qed.

Definition truncate precision x :=
  match x with
  | Dyadic m e =>
      let excess := (bit_length m - precision)%Z in
      if (excess <=? 0)%Z then x else floor_to_grid x (e + excess)
  | Fraction _ _ _ => if is_zero x then zero else floor_to_grid x (magnitude x - precision)
  end.

Lemma truncate_le precision x : truncate precision x <= x.
Proof.
  destruct x; unfold truncate; [destruct (_ <=? _)%Z | case is_zero_spec; intros]; try apply floor_to_grid_le; to_R; lra.
Qed.

Definition settle_down ar x :=
  let precision := working_precision ar in
  match x with
  | Fraction _ _ _ =>
      if keeps_fractions ar then
        let y := reduce x in
        if (bit_length (mantissa y) <=? precision)%Z && (bit_length (denominator y) <=? precision)%Z then y
        else truncate precision y
      else truncate precision x
  | Dyadic _ _ => truncate precision x
  end.
Definition settle_up ar x := negate (settle_down ar (negate x)).

Lemma settle_down_le ar x : settle_down ar x <= x.
Proof.
  destruct x; [apply truncate_le |]. unfold settle_down. destruct (keeps_fractions ar); [| apply truncate_le].
  destruct (_ && _); [| eapply Rle_trans; [apply truncate_le |]]; rewrite real_reduce; lra.
Qed.

Lemma settle_up_ge ar (x : num) : x <= settle_up ar x.
Proof. unfold settle_up. pose proof (settle_down_le ar (negate x)). to_R. lra. Qed.

Definition only_dyadic ar := Arithmetic (working_precision ar) false.

(** Below this weight, a term only decides on which side of x the sum falls. *)
Definition negligible ar x :=
  (Z.min (exponent x) (magnitude x) - 2 * (working_precision ar + bit_length (denominator x)) - 4)%Z.

Definition add_smaller_down ar x y :=
  let weight := negligible ar x in
  if negb (is_zero x) && negb (is_zero y) && (magnitude y <? weight)%Z then
    settle_down (only_dyadic ar) (match sign y with Lt => subtract x (power_of_two weight) | _ => x end)
  else settle_down ar (add x y).

Definition add_down ar x y :=
  if (Z.abs (exponent x - exponent y) <? 256)%Z then settle_down ar (add x y)
  else if (magnitude x <? magnitude y)%Z then add_smaller_down ar y x
  else add_smaller_down ar x y.
Definition add_up ar x y := negate (add_down ar (negate x) (negate y)).

Lemma add_down_le ar x y : add_down ar x y <= x + y.
Proof.
  assert (Smaller : forall x y, add_smaller_down ar x y <= x + y).
  { intros a b. unfold add_smaller_down.
    destruct (_ && _) eqn:H; (eapply Rle_trans; [apply settle_down_le |]); [| to_R; lra].
    decided. pose proof (below_magnitude b). pose proof (bpow_lt radix2 (magnitude b) (negligible ar a) ltac:(lia)).
    destruct (sign_spec b); to_R; split_Rabs; lra. }
  unfold add_down. destruct (_ <? 256)%Z; [rewrite <- real_add; apply settle_down_le |].
  destruct (_ <? _)%Z; [rewrite Rplus_comm |]; apply Smaller.
Qed.

Lemma add_up_ge ar (x y : num) : x + y <= add_up ar x y.
Proof. unfold add_up. pose proof (add_down_le ar (negate x) (negate y)). to_R. lra. Qed.

Definition multiply_down ar x y := settle_down ar (multiply x y).
Definition divide_down ar x y := settle_down ar (divide x y).
Definition divide_up ar x y := settle_up ar (divide x y).

Lemma multiply_down_le ar x y : multiply_down ar x y <= x * y.
Proof. rewrite <- real_multiply. apply settle_down_le. Qed.
Lemma divide_down_le ar x y : divide_down ar x y <= x / y.
Proof. rewrite <- real_divide. apply settle_down_le. Qed.
Lemma divide_up_ge ar (x y : num) : x / y <= divide_up ar x y.
Proof. rewrite <- real_divide. apply settle_up_ge. Qed.

(** √(m·2^e/d) = √(m·d·2^(e−2h))·2^h/d, with enough bits in the integer root to round it once. *)
Definition sqrt_directed (up : bool) ar x :=
  let d := denominator x in
  let radicand := BigZ.mul (mantissa x) d in
  let extra := Z.max 0 (2 * (working_precision ar + 2 + bit_length d) - bit_length radicand) in
  let half := Z.div2 (exponent x - extra) in
  let shifted := shift radicand (exponent x - 2 * half) in
  let root := BigZ.sqrt shifted in
  let settle := if up then settle_up else settle_down in
  if BigZ.eqb (BigZ.mul root root) shifted then settle ar (Fraction root half d)
  else settle (only_dyadic ar) (Fraction (if up then BigZ.succ root else root) half d).

Lemma sqrt_directed_spec ar (x : num) : 0 <= x -> sqrt_directed false ar x <= sqrt x <= sqrt_directed true ar x.
Proof.
  intros Hx. unfold sqrt_directed. set (half := Z.div2 _). set (shifted := shift _ _).
  pose proof (denominator_positive x) as Hd. pose proof (real_denominator_positive x) as Rd.
  set (unit := pow2 half / IZR (toZ (denominator x))).
  assert (Hu : 0 < unit) by (apply Rdiv_lt_0_compat; [apply bpow_gt_0 | exact Rd]).
  assert (Hf : forall n, real (Fraction n half (denominator x)) = IZR (toZ n) * unit).
  { intros n. rewrite real_fraction by exact Hd. unfold unit. lra. }
  assert (E : real x = IZR (toZ shifted) * (unit * unit)).
  { unfold shifted. rewrite shift_left by (unfold half; rewrite Z.div2_div; Z.div_mod_to_equations; lia).
    replace (exponent x - 2 * half)%Z with (exponent x + - half + - half)%Z by ring.
    rewrite BigZ.spec_mul, mult_IZR, !bpow_plus, bpow_opp. pose proof (bpow_gt_0 radix2 half).
    unfold real, unit. field. lra. }
  clearbody shifted half unit. assert (Hs : 0 <= IZR (toZ shifted)) by (assert (0 < unit * unit) by nra; nra).
  rewrite E, sqrt_mult, sqrt_square by nra. pose proof (sqrt_sqrt _ Hs). pose proof (sqrt_pos (IZR (toZ shifted))).
  destruct (Z.sqrt_spec _ (le_IZR _ _ Hs)) as [Low High]. pose proof (IZR_le _ _ (Z.sqrt_nonneg (toZ shifted))).
  apply IZR_le in Low. apply IZR_lt in High. rewrite mult_IZR, ?succ_IZR in *.
  rewrite BigZ.spec_eqb, BigZ.spec_mul, BigZ.spec_sqrt.
  case Z.eqb_spec; intros Exact; [apply (f_equal IZR) in Exact; rewrite mult_IZR in Exact |];
    (split; [eapply Rle_trans; [apply settle_down_le |] | eapply Rle_trans; [| apply settle_up_ge]]);
    rewrite Hf; to_Z; rewrite ?plus_IZR; apply Rmult_le_compat_r; nra.
Qed.
