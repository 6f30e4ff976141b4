(** Ranges through a long program, with like terms collected: src/search/affine/sheet.ts. *)
From Roundproof Require Export LocalForms RoundingBounds.

(** Where an inlined term is an operand, its form stands for it. Any other term stands for itself. *)
Record entry := Entry { stored : option form; is_inlined : bool; known_range : interval }.
Definition blank := Entry None false whole_line.

Section Rows.
  Variables (terms : table) (ar : arithmetic).

  Section OneRow.
    Variable sheet : trie entry.

    Definition range t := known_range (get blank sheet t).
    Definition opened t := match stored (get blank sheet t) with Some f => f | None => atom_form t end.
    Definition operand t := if is_inlined (get blank sheet t) then opened t else atom_form t.
    Definition form_difference f g := form_sum ar f (opposite_form g).
    Definition error_of r a := constant_form (rounding_error ar r (range a)).

    Definition divided_form f b := option_map (fun Q => scaled_form ar Q f) (quotient ar just_one (range b)).

    (** Of a product, one factor gives the coefficient. *)
    Definition value_form (keeps_left : bool) t :=
      match node_at terms t with
      | Unary Opposite a => Some (opposite_form (operand a))
      | Unary (Round r) a => Some (form_sum ar (operand a) (error_of r a))
      | Binary Plus a b => Some (form_sum ar (operand a) (operand b))
      | Binary Minus a b => Some (form_difference (operand a) (operand b))
      | Binary Times a b =>
          Some (if keeps_left then scaled_form ar (range b) (operand a) else scaled_form ar (range a) (operand b))
      | Binary Over a b => divided_form (operand a) b
      | _ => None
      end.

    (** The form of a − b, which is the term d unless it is zero. *)
    Definition gap a b d :=
      if (a =? b)%positive then Some (constant_form only_zero)
      else match node_at terms d with
           | Binary Minus x y => if ((a =? x) && (b =? y))%positive then Some (operand d) else None
           | _ => None
           end.

    Definition unrounded_left x y d :=
      match node_at terms x with
      | Unary (Round r) a => option_map (fun f => form_sum ar f (error_of r a)) (gap a y d)
      | _ => None
      end.

    Definition unrounded_right x y d :=
      match node_at terms y with
      | Unary (Round r) b => option_map (fun f => form_difference f (error_of r b)) (gap x b d)
      | _ => None
      end.

    (** The form of x − y, from the differences d and e of their operands. *)
    Definition parallel_form x y d e :=
      match node_at terms x, node_at terms y with
      | Unary Opposite a, Unary Opposite a' => option_map opposite_form (gap a a' d)
      | Binary op a b, Binary op' a' b' =>
          match gap a a' d, gap b b' e with
          | Some f, Some g =>
              match op, op' with
              | Plus, Plus => Some (form_sum ar f g)
              | Minus, Minus => Some (form_difference f g)
              | Times, Times => Some (form_sum ar (scaled_form ar (range b') f) (scaled_form ar (range a) g))
              | Over, Over =>
                  match quotient ar (range a') (range b') with
                  | Some Q => divided_form (form_difference f (scaled_form ar Q g)) b
                  | None => None
                  end
              | _, _ => None
              end
          | _, _ => None
          end
      | _, _ => None
      end.

    Definition first_form (reading : Z) t d e :=
      match reading, node_at terms t with
      | 0, _ => value_form false t
      | 1, _ => value_form true t
      | 2, _ => Some (constant_form (range t))
      | 3, Binary Minus x y => unrounded_left x y d
      | 4, Binary Minus x y => unrounded_right x y d
      | 5, Binary Minus x y => parallel_form x y d e
      | _, _ => None
      end%Z.

    (** A term is replaced by its form. A difference x − y in a group of its own replaces x by (x − y) + y. *)
    Definition moved f move :=
      match move with
      | Group items =>
          let d := read_term (item 0 items) in
          match node_at terms d with
          | Binary Minus x y => substituted ar f x (form_sum ar (atom_form d) (atom_form y))
          | _ => f
          end
      | _ => substituted ar f (read_term move) (opened (read_term move))
      end.

    (** A row has the term, whether it stands for itself, its reading with two differences, the moves that lead to
        the stored form, and further moves that only serve to find the range. *)
    Definition take_row row :=
      let field n := item n (read_list row) in
      let t := read_term (field 0%nat) in
      match first_form (read_integer (field 2%nat)) t (read_term (field 3%nat)) (read_term (field 4%nat)) with
      | Some f =>
          let f := fold_left moved (read_list (field 5%nat)) f in
          let found := form_range ar range (fold_left moved (read_list (field 6%nat)) f) in
          put blank sheet t (Entry (Some f) (negb (read_flag (field 1%nat))) (intersect (range t) found))
      | None => sheet
      end.
  End OneRow.

  Definition take_input sheet s := match s with Holds (Bnd t A) => put blank sheet t (Entry None false A) | _ => sheet end.

  Variable value : valuation.
  Hypothesis M : models value terms.

  Definition fits t e := BND (value t) (known_range e) /\ forall f, stored e = Some f -> encloses value f (value t).
  Definition is_right sheet := forall t, fits t (get blank sheet t).

  Section Soundness.
    Variable sheet : trie entry.
    Hypothesis S : is_right sheet.

    Lemma range_sound t : BND (value t) (range sheet t).
    Proof. apply S. Qed.

    Lemma opened_sound t : encloses value (opened sheet t) (value t).
    Proof. unfold opened. destruct (stored _) eqn:E; [now apply S | apply atom_form_sound]. Qed.

    Lemma operand_sound t : encloses value (operand sheet t) (value t).
    Proof. unfold operand. destruct (is_inlined _); [apply opened_sound | apply atom_form_sound]. Qed.

    Lemma form_difference_sound f g x y :
      encloses value f x -> encloses value g y -> encloses value (form_difference f g) (x - y).
    Proof. intros F G. now apply form_sum_sound, opposite_form_sound. Qed.

    Lemma error_of_sound r a : encloses value (error_of sheet r a) (rounded r (value a) - value a).
    Proof. apply constant_form_sound, rounding_error_sound, range_sound. Qed.

    Lemma divided_form_sound f g x b :
      divided_form sheet f b = Some g -> encloses value f x -> value b <> 0 /\ encloses value g (x / value b).
    Proof.
      unfold divided_form. destruct (quotient _ _ _) as [Q |] eqn:E; [intros [= <-] F | easy].
      destruct (quotient_sound _ _ _ _ _ _ in_just_one (range_sound b) E) as [Nonzero H]. split; [easy |].
      eapply encloses_equal; [exact (scaled_form_sound _ _ _ _ _ _ H F) | now field].
    Qed.

    (** Says what each term that a match has looked up is worth. *)
    Local Ltac evaluate :=
      repeat match goal with E : node_at terms ?t = _ |- _ =>
        generalize (M t); rewrite E; clear E; cbn [describes unary_value binary_value]; intros -> end.

    Local Ltac by_forms :=
      eapply encloses_equal;
      [repeat first [eassumption | apply operand_sound | apply error_of_sound | apply range_sound | apply atom_form_sound
                    | apply form_difference_sound | apply form_sum_sound | apply opposite_form_sound | apply scaled_form_sound]
      | ring].

    Lemma value_form_sound keeps_left t f : value_form sheet keeps_left t = Some f -> encloses value f (value t).
    Proof.
      unfold value_form. destruct (node_at terms t) as [| | [] a | [] a b |] eqn:T; try easy; evaluate;
        try (intros [= <-]; destruct keeps_left; by_forms).
      intros H. now apply (divided_form_sound _ _ _ _ H), operand_sound.
    Qed.

    Lemma gap_sound a b d f : gap sheet a b d = Some f -> encloses value f (value a - value b).
    Proof.
      unfold gap. destruct (Pos.eqb_spec a b) as [-> | _]; intros H; follow H.
      - apply constant_form_sound, in_only_zero. ring.
      - generalize (operand_sound d). now evaluate.
    Qed.

    Local Ltac by_gaps H :=
      unfold option_map in H;
      repeat match type of H with
      | match ?x with _ => _ end = Some _ => (is_var x; destruct x) || destruct x eqn:?; try discriminate H
      end;
      repeat match goal with G : gap _ _ _ _ = Some _ |- _ => apply gap_sound in G end;
      evaluate; try (injection H as <-; by_forms).

    Lemma parallel_form_sound x y d e f : parallel_form sheet x y d e = Some f -> encloses value f (value x - value y).
    Proof.
      intros H. unfold parallel_form in H. by_gaps H.
      match goal with E : quotient _ _ _ = _ |- _ =>
        destruct (quotient_sound _ _ _ _ _ _ (range_sound _) (range_sound _) E) as [Nonzero Q] end.
      eapply divided_form_sound in H as [Other H]; [| apply form_difference_sound, scaled_form_sound; eassumption].
      eapply encloses_equal; [exact H | now field].
    Qed.

    Lemma first_form_sound reading t d e f : first_form sheet reading t d e = Some f -> encloses value f (value t).
    Proof.
      intros H. unfold first_form, unrounded_left, unrounded_right in H.
      destruct reading as [| [[[] | [] |] | [[] | [] |] |] |]; try discriminate H; try now apply value_form_sound in H.
      4: injection H as <-; apply constant_form_sound, range_sound.
      all: by_gaps H. now apply parallel_form_sound in H.
    Qed.

    Lemma moved_sound x moves : forall f, encloses value f x -> encloses value (fold_left (moved sheet) moves f) x.
    Proof.
      induction moves as [| move moves IH]; intros f F; [exact F |]. apply IH.
      destruct move; cbn [moved]; auto using substituted_sound, opened_sound.
      destruct (node_at _ _) as [| | | [] a b |] eqn:D; try exact F. apply substituted_sound; [exact F |].
      eapply encloses_equal; [apply form_sum_sound; apply atom_form_sound | evaluate; ring].
    Qed.

    Lemma take_row_sound row : is_right (take_row sheet row).
    Proof.
      unfold take_row. destruct (first_form _ _ _ _ _) as [f |] eqn:F; [apply first_form_sound in F | exact S].
      refine (put_keeps blank fits _ _ _ S _). split; [| intros g [= <-]; now apply moved_sound].
      apply intersect_sound, (form_range_sound _ value); auto using range_sound, moved_sound.
    Qed.
  End Soundness.

  Lemma take_inputs_sound premises : Forall (holds value) premises ->
    forall sheet, is_right sheet -> is_right (fold_left take_input premises sheet).
  Proof.
    induction 1 as [| s premises H _ IH]; intros sheet S; [exact S |]. apply IH.
    destruct s as [[] | | |]; try exact S. refine (put_keeps blank fits _ _ _ S _). now split.
  Qed.

  Lemma take_rows_sound rows : forall sheet, is_right sheet -> is_right (fold_left take_row rows sheet).
  Proof. induction rows; cbn [fold_left]; auto using take_row_sound. Qed.
End Rows.

(** The arguments are the terms whose ranges are concluded, and the rows. The premises bound the inputs. *)
Definition collect : computation := fun terms ar arguments premises =>
  let sheet := fold_left (take_row terms ar) (read_list (item 1 arguments)) (fold_left take_input premises Leaf) in
  Some (All (map (fun d => Holds (Bnd (read_term d) (range sheet (read_term d)))) (read_list (item 0 arguments)))).

Lemma collect_sound : is_sound collect.
Proof.
  intros value terms ar arguments premises s M P [= <-]. apply holds_all, Forall_map, Forall_forall. intros d _.
  apply (range_sound value), take_rows_sound, take_inputs_sound; try easy.
Qed.

Definition collected := Method _ collect_sound.
