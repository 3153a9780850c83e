(** The linear checks and inequalities that a user's conditions imply.

    They are computed here from the stated terms, so nothing that Python found is believed. The
    variables are the prefix weights P_0, ..., P_n, since a bit or a suffix weight is a difference
    of two of them. *)

Require Import ZArith.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq zify.
From Affixcodes Require Import spec.model spec.conditions theory.sequences theory.vectors.

Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope Z_scope.

(** offset + the sum of slopes_j P_j, up to multiples of the modulus. So the modulus 0 gives an
    exact value, and the modulus 1 says nothing. *)
Record form := Form { offset : Z; slopes : vector; modulus : Z }.

Definition form_value (x : bits) f := offset f + inner (slopes f) (ones_before x) 0.
Definition describes x f v := (modulus f | v - form_value x f).

Definition exactly z := Form z [::] 0.
Definition unknown := Form 0 [::] 1.

(** k f + g. *)
Definition combination k f g :=
  Form (k * offset f + offset g) (add_multiple k (slopes f) (slopes g))
    (Z.gcd (k * modulus f) (modulus g)).

Definition coarser m f := Form (offset f) (slopes f) (Z.gcd m (modulus f)).
Definition constant_of f := if f is Form z [::] 0 then Some z else None.

Lemma form_value_combination x k f g :
  form_value x (combination k f g) = k * form_value x f + form_value x g.
Proof. by rewrite /form_value /= inner_add_multiple; lia. Qed.

Lemma describes_exactly x z : describes x (exactly z) z.
Proof. by exists 0; rewrite /form_value /=; lia. Qed.

Lemma describes_unknown x v : describes x unknown v.
Proof. exact: Z.divide_1_l. Qed.

Lemma describes_combination x k f g u v w :
  describes x f u -> describes x g v -> w = k * u + v -> describes x (combination k f g) w.
Proof.
move=> fu gv ->; rewrite /describes form_value_combination.
rewrite (_ : _ - _ = k * (u - form_value x f) + (v - form_value x g)); last by lia.
apply: Z.divide_add_r; last exact: Z.divide_trans (Z.gcd_divide_r _ _) gv.
exact: Z.divide_trans (Z.gcd_divide_l _ _) (Z.mul_divide_mono_l _ _ _ fu).
Qed.

Lemma describes_coarser x m f u v : describes x f u -> (m | v - u) -> describes x (coarser m f) v.
Proof.
move=> fu uv; rewrite /describes (_ : _ - _ = v - u + (u - form_value x f)).
  apply: Z.divide_add_r; last exact: Z.divide_trans (Z.gcd_divide_r _ _) fu.
  exact: Z.divide_trans (Z.gcd_divide_l _ _) uv.
by rewrite /form_value /=; lia.
Qed.

Lemma describes_exact x f v : modulus f = 0 -> describes x f v -> v = form_value x f.
Proof. by rewrite /describes => -> [q]; lia. Qed.

Lemma constant_ofP x f v z : describes x f v -> constant_of f = Some z -> v = z.
Proof. by case: f => y [] // [] // [q]; rewrite /form_value /= => E [<-]; lia. Qed.

Definition applied op f g :=
  match op, constant_of f, constant_of g with
  | _, Some a, Some b => exactly (operate op a b)
  | Plus, _, _ => combination 1 f g
  | Minus, _, _ => combination (-1) g f
  | Times, Some k, _ => combination k g (exactly 0)
  | Times, _, Some k => combination k f (exactly 0)
  | Modulo, _, Some (Zpos m) => coarser (Zpos m) f
  | BitXor, _, _ => coarser 2 (combination 1 f g)
  | _, _, _ => unknown
  end.

Lemma xor_parity u v : (2 | Z.lxor u v - (u + v)).
Proof.
have : Z.even (Z.lxor u v - (u + v)).
  rewrite -Z.negb_odd Z.odd_sub Z.odd_add -!Z.bit0_odd Z.lxor_spec.
  by case: (Z.testbit u 0); case: (Z.testbit v 0).
by case/Z.even_spec => q ->; exists q; lia.
Qed.

Lemma describes_applied x op f g u v :
  describes x f u -> describes x g v -> describes x (applied op f g) (operate op u v).
Proof.
move=> fu gv; have zero := describes_exactly x 0; have none := describes_unknown x.
have plus : describes x (combination 1 f g) (u + v) by apply: describes_combination fu gv _; lia.
have minus : describes x (combination (-1) g f) (u - v).
  by apply: describes_combination gv fu _; lia.
have xor := describes_coarser plus (xor_parity u v).
rewrite /applied;
  case: (constant_of f) (fun z => @constant_ofP x f u z fu) => [a /(_ a erefl) <-|_];
  case: (constant_of g) (fun z => @constant_ofP x g v z gv) => [b /(_ b erefl) <-|_].
- by case: op; apply: describes_exactly.
- by case: op => //; apply: describes_combination gv zero _ => /=; lia.
- case: op => //; first by apply: describes_combination fu zero _ => /=; lia.
  case: (v) => // m; apply: describes_coarser fu _.
  by exists (- (u / Z.pos m)); rewrite [operate _ _ _]Z.mod_eq //; move: (u / _) => q; lia.
by case: op.
Qed.

Fixpoint form_of (earlier : seq form) e :=
  match e with
  | Number z => exactly z
  | Ones start stop =>
    Form 0 (add_multiple (-1) (unit_vector (Z.to_nat start)) (unit_vector (Z.to_nat stop))) 0
  | Step i => nth (exactly 0) earlier (Z.to_nat i)
  | Apply op a b => applied op (form_of earlier a) (form_of earlier b)
  end.

Definition describe_all x forms values :=
  forall i, describes x (nth (exactly 0) forms i) (nth 0 values i).

Lemma form_ofP x forms values e :
  describe_all x forms values -> describes x (form_of forms e) (value x values e).
Proof.
move=> earlier; elim: e => [z|start stop|i|op a fa b fb].
- exact: describes_exactly.
- exists 0; cbn [form_of value modulus]; rewrite /form_value; cbn [offset slopes].
  by rewrite inner_add_multiple !inner_unit; lia.
- exact: earlier.
exact: describes_applied.
Qed.

Definition step_forms steps :=
  foldl (fun earlier e => rcons earlier (form_of earlier e)) [::] steps.

Lemma step_formsP x steps : describe_all x (step_forms steps) (step_values x steps).
Proof.
suff [] : size (step_forms steps) = size (step_values x steps) /\
  describe_all x (step_forms steps) (step_values x steps) by [].
elim/last_ind: steps => [|steps e [same earlier]].
  by split=> // i; rewrite !nth_nil; apply: describes_exactly.
rewrite /step_forms /step_values !foldl_rcons -/(step_forms _) -/(step_values _ _) !size_rcons same.
split=> // i; rewrite !nth_rcons same; case: ifP => // _.
by case: ifP => _; [apply: form_ofP | apply: describes_exactly].
Qed.

(** ** Checks that are packed into one number, as in `syndrome ^= column * bit` *)

Definition is_bit e :=
  match e with
  | Ones start stop => (Z.to_nat stop == (Z.to_nat start).+1)%B
  | Apply Modulo _ (Number 2) => true
  | _ => false
  end.

Lemma is_bitP x values e : is_bit e -> value x values e = 0 \/ value x values e = 1.
Proof.
case: e => // [start stop /= /eqP ->|[] // a [] // [] // [] // [] // _ /=].
  by rewrite /ones_before prefix_weightS; lia.
by have := Z.mod_pos_bound (value x values a) 2; lia.
Qed.

(** A form for the binary digit k of a term. *)
Fixpoint digit_form earlier k e :=
  match e with
  | Number z => exactly (Z.b2z (Z.testbit z k))
  | Apply BitXor a b => applied BitXor (digit_form earlier k a) (digit_form earlier k b)
  | Apply Times (Number z) a =>
    if is_bit a then combination (Z.b2z (Z.testbit z k)) (form_of earlier a) (exactly 0)
    else unknown
  | _ => unknown
  end.

Lemma digit_formP x forms values k e : describe_all x forms values ->
  describes x (digit_form forms k e) (Z.b2z (Z.testbit (value x values e) k)).
Proof.
move=> earlier; have none := describes_unknown x.
elim: e => // [z|[] // a fa b fb]; first exact: describes_exactly.
  case: a {fa fb} => // z; cbn [digit_form]; case: ifP => // /(is_bitP x values) bit.
  apply: describes_combination (form_ofP b earlier) (describes_exactly x 0) _.
  by cbn [value operate]; case: bit => ->; rewrite ?Z.mul_0_r ?Z.testbit_0_l ?Z.mul_1_r ?Z.add_0_r.
have := describes_applied BitXor fa fb; cbn [value operate digit_form]; rewrite Z.lxor_spec.
by do 2!case: (Z.testbit _ k).
Qed.

Fixpoint digits e : nat :=
  match e with
  | Number z => (Z.to_nat (Z.log2 z)).+1
  | Apply (BitXor | Times) a b => maxn (digits a) (digits b)
  | _ => 0
  end.

Definition digit_gaps earlier a b :=
  let gap k := combination (-1) (digit_form earlier k a) (digit_form earlier k b) in
  if a is Apply BitXor _ _ then List.map gap (map Z.of_nat (iota 0 (digits a))) else [::].

(** ** What the conditions say *)

Definition gap earlier a b := form_of earlier (Apply Minus b a).

(** Forms that describe 0 on every codeword. *)
Definition equations steps conditions :=
  let earlier := step_forms steps in
  let gaps e := if e is Apply Equal a b then gap earlier a b :: digit_gaps earlier a b else [::] in
  List.flat_map gaps conditions.

(** Forms whose value is not negative on any codeword. *)
Definition inequalities steps conditions :=
  let earlier := step_forms steps in
  let gaps e := match e with
    | Apply AtMost a b => [:: gap earlier a b]
    | Apply Equal a b => [:: gap earlier a b; gap earlier b a]
    | _ => [::]
    end in
  List.filter (fun f => modulus f =? 0) (List.flat_map gaps conditions).

Section Codeword.
Variables (steps conditions : seq term) (x : bits).
Hypothesis member : all id (truths steps conditions x).
Local Notation value_of := (value x (step_values x steps)).

Lemma condition_holds e : List.In e conditions -> value_of e = 1.
Proof.
elim: conditions member => //= e' rest IH /andP[/Z.eqb_eq holds /IH {}IH].
by case=> [<-|].
Qed.

Lemma gapP a b : describes x (gap (step_forms steps) a b) (value_of b - value_of a).
Proof. exact: (form_ofP (Apply Minus b a) (step_formsP x steps)). Qed.

Lemma equationsP f : List.In f (equations steps conditions) -> describes x f 0.
Proof.
case/List.in_flat_map => -[z|? ?|i|[] a b] [/condition_holds holds] //.
have {holds} same : value_of a = value_of b by move: holds => /=; case: Z.eqb_spec.
case=> [<-|]; first by have := gapP a b; rewrite same Z.sub_diag.
have digit k e := digit_formP k e (step_formsP x steps).
rewrite /digit_gaps; case: {1}a => // -[] // _ _ found.
have [k [<- _]] := (List.in_map_iff _ _ _).1 found.
by apply: describes_combination (digit k a) (digit k b) _; rewrite same; lia.
Qed.

Lemma inequalitiesP f : List.In f (inequalities steps conditions) -> 0 <= form_value x f.
Proof.
case/List.filter_In => /List.in_flat_map[e [/condition_holds holds found]] /Z.eqb_eq exact.
have ordered a b :
    gap (step_forms steps) a b = f -> value_of a <= value_of b -> 0 <= form_value x f.
  by move=> E; have := gapP a b; rewrite E => /(describes_exact exact); lia.
case: e holds found => // -[] // a b /=.
  by case: Z.leb_spec => // ab _ [/ordered|] //; apply.
by case: Z.eqb_spec => // ab _ [/ordered|[/ordered|]] //; apply; lia.
Qed.

End Codeword.
