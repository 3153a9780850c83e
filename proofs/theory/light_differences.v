(** An ordered code with linear checks corrects t errors if the search finds no light difference.

    Two codewords of different weight are more than n/2 apart. If they have one weight and are
    within 2t, then the difference of their prefix weights is a path that meets every check, and
    that is away from 0 in 1 to t cells. path_search.v shows that there is none. *)

Require Import ZArith.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq zify.
From Affixcodes Require Import spec.model spec.conditions theory.sequences theory.model.
From Affixcodes Require Import theory.verdicts theory.vectors theory.linear_forms.
From Affixcodes Require Import theory.implied_order theory.path_search.

Set Implicit Arguments.
Unset Strict Implicit.

(** A modulus, and the coefficients of P_0, ..., P_n. *)
Definition row := (Z * vector)%type.

Section Rows.
Variables (n t : nat) (moves : Z -> seq Z) (rows : seq row).

Definition column j : vector := [seq entry r.2 j | r <- rows].

(** For even n, the last cell is the one position n/2. *)
Definition cell_at j : cell := (column j, if 2 * j == n then [::] else column (n - j)).

Definition joins (x : state) :=
  if odd n then List.existsb (Z.eqb x.2) (moves x.1) else Z.eqb x.1 x.2.

Definition no_light_difference :=
  no_light_path (unzip1 rows) moves joins t./2 (map cell_at (iota 1 n./2)) t.

Lemma entry_column i j : entry (column j) i = entry (nth (1%Z, [::]) rows i).2 j.
Proof.
rewrite /column; elim: rows i => [|r rest IH] [|i] //=; by rewrite entry_nil.
Qed.

Variable D : nat -> Z.
Hypothesis starts : D 0 = Z0.
Hypothesis ends : forall j, n <= j -> D j = Z0.
Hypothesis steps : forall j, List.In (D j.+1) (moves (D j)) /\ List.In (D j) (moves (D j.+1)).

Definition state_at j : state := (D j, D (n - j)).
Definition away j := ~~ at_origin (state_at j).

Lemma difference_is_tail k j budget : j + k = n./2 -> count away (iota j.+1 k) <= budget ->
  exists2 s,
    tail moves joins (map cell_at (iota j.+1 k)) budget (state_at j) (has away (iota j.+1 k)) s &
    forall i, entry s i = span (fun j => entry (column j) i * D j)%Z j.+1 (n - (2 * j).+1).
Proof.
elim: k j budget => [|k IH] j budget length few.
  exists [::]; last by move=> i; rewrite entry_nil (_ : n - _ = 0) //; lia.
  apply: Join; rewrite /joins /=; case: ifP => parity; last by apply/Z.eqb_eq; congr D; lia.
  apply/List.existsb_exists; exists (D j.+1); split; first exact: (steps j).1.
  by apply/Z.eqb_eq; congr D; lia.
have follows : List.In (state_at j.+1) (next moves (state_at j)).
  apply: List.in_prod; first exact: (steps j).1.
  by rewrite /= (_ : n - j = (n - j.+1).+1); [apply: (steps _).2 | lia].
have sum s i : entry s i = span (fun j => entry (column j) i * D j)%Z j.+2 (n - (2 * j.+1).+1) ->
    entry (add_cell (cell_at j.+1) (state_at j.+1) s) i =
    span (fun j => entry (column j) i * D j)%Z j.+1 (n - (2 * j).+1).
  rewrite entry_add_cell /cell_at /state_at => ->; cbn [fst snd]; case: eqP => middle.
    have [-> ->] : n - (2 * j.+1).+1 = 0 /\ n - (2 * j).+1 = 1 by lia.
    by rewrite entry_nil /=; lia.
  have -> : n - (2 * j).+1 = (n - (2 * j.+1).+1).+2 by lia.
  have -> : n - j.+1 = j.+2 + (n - (2 * j.+1).+1) by lia.
  by move: (n - _) => l; rewrite -[RHS]/(_ + span _ _ l.+1)%Z span_last; lia.
rewrite addnS -addSn in length; move: few; cbn [iota count has map]; rewrite {1 3}/away.
case there: (at_origin _) => /= few.
  have [s path total] := IH _ _ length few; have zero := @at_originP (state_at j.+1) there.
  exists s; first by rewrite zero in follows path; apply: Stay.
  by move=> i; rewrite -(sum s) // zero.
case: budget few => // budget few; have [s path total] := IH _ budget length few.
by exists (add_cell (cell_at j.+1) (state_at j.+1) s); [apply: Move path | move=> i; apply: sum].
Qed.

Lemma some_cell_away j : D j <> Z0 -> has away (iota 1 n./2).
Proof.
move=> nonzero; have inside : 0 < j < n.
  by have := @ends j; case: (j) nonzero => // i; lia.
apply/hasP; exists (minn j (n - j)); first by rewrite mem_iota; lia.
apply/negP => /at_originP[]; case: leqP => // _ _; rewrite subKn //; lia.
Qed.

Theorem no_light_differenceP j : no_light_difference -> D j <> Z0 ->
  (forall r, List.In r rows -> (r.1 | inner r.2 D 0)%Z) -> t < count away (iota 1 n./2).
Proof.
move=> none /some_cell_away moved checked; rewrite ltnNge; apply/negP => few.
have [s] := @difference_is_tail _ 0 t (add0n _) few.
rewrite moved /state_at starts ends ?subn0 // => /(no_light_pathP none) uncancelled total.
apply: uncancelled => i; set r := nth (1%Z, [::]) rows i.
have [-> r_checked] : nth 1%Z (unzip1 rows) i = r.1 /\ (r.1 | inner r.2 D 0)%Z.
  rewrite {}/r; elim: rows (i) checked => [|r rest IH] [|k] /= checked;
    try by split=> //; apply: Z.divide_1_l.
    by split=> //; apply: checked; left.
  by apply: IH => r' later; apply: checked; right.
move: r_checked; rewrite entry_nil total.
rewrite (@inner_span _ _ (fun j => entry (column j) i * D j)%Z 0 (n - 1).+1) => [|k late|k].
- by rewrite /= starts Z.mul_0_r.
- by apply: ends; lia.
by rewrite entry_column.
Qed.

End Rows.

(** ** From two codewords to a path *)

(** An equation that holds modulo m holds modulo any divisor, which [divisor] chooses. *)
Definition rows_of (divisor : Z -> Z) (forms : seq form) : seq row :=
  List.map (fun f => let m := divisor (modulus f) in (m, [seq Z.modulo a m | a <- slopes f]))
    (List.filter (fun f => Z.ltb 1 (divisor (modulus f))) forms).

(** An exact equation is taken modulo a prime that the sums of light differences rarely reach. *)
Definition whole_modulus m := if m is Z0 then 2147483647%Z else m.
Definition up_or_down d := [:: d; Z.succ d; Z.pred d].
Definition either_parity (d : Z) := [:: Z0; 1%Z].

(** The checks modulo 2 are tried alone first. They see only parities, so there are 3 ways to be
    away from the origin and not 8 or more. The others are tried only if [all_moduli] is true. *)
Definition check_differences (all_moduli : bool) n t steps conditions :=
  let forms := equations steps conditions in
  if no_light_difference n t either_parity (rows_of (Z.gcd 2) forms) then true
  else if all_moduli then no_light_difference n t up_or_down (rows_of whole_modulus forms)
  else false.

Lemma parity_congruent u v : (2 | Z.b2z (odd u != odd v) - (Z.of_nat u - Z.of_nat v))%Z.
Proof.
exists (Z.of_nat v./2 - Z.of_nat u./2 + Z.b2z (odd v && ~~ odd u))%Z.
have := odd_double_half u; have := odd_double_half v; rewrite negb_eqb.
by move: u./2 v./2 => p q; case: (odd u); case: (odd v); cbn [Z.b2z addb andb negb]; lia.
Qed.

Lemma one_step a b j : let D j := (ones_before a j - ones_before b j)%Z in
  List.In (D j.+1) (up_or_down (D j)) /\ List.In (D j) (up_or_down (D j.+1)).
Proof.
rewrite /= /ones_before !prefix_weightS.
by case: (nth false a j); case: (nth false b j); split; lia.
Qed.

Section Pair.
Variables (n t : nat) (forms : seq form) (a b : bits).
Hypotheses (an : size a = n) (bn : size b = n) (same_weight : wt a = wt b) (distinct : a <> b).
Hypothesis order : is_ordered a && is_ordered b || is_ordered (rev a) && is_ordered (rev b).
Hypothesis checked : forall f, List.In f forms -> describes a f Z0 /\ describes b f Z0.

Definition difference j := (ones_before a j - ones_before b j)%Z.
Definition parity_difference j := Z.b2z (odd (prefix_weight a j) != odd (prefix_weight b j)).

Lemma same_ends j : n <= j -> prefix_weight a j = prefix_weight b j.
Proof. by move=> late; rewrite !prefix_weight_all ?an ?bn. Qed.

Lemma some_parity_differs : exists j, odd (prefix_weight a j) != odd (prefix_weight b j).
Proof.
have /hasP[j _] : has (fun j => odd (prefix_weight a j) != odd (prefix_weight b j)) (iota 1 n);
  last by exists j.
apply/negPn/negP => /hasPn same; apply/distinct/(can_inj paritiesK).
by rewrite /parities /prefix_weights an bn -!map_comp; apply/eq_in_map => j /same /negPn/eqP.
Qed.

Lemma away_differs D : (forall j, prefix_weight a j = prefix_weight b j -> D j = Z0) ->
  count (away n D) (iota 1 n./2) <= count (differ a b) (iota 1 n./2).
Proof.
move=> zero; apply: sub_in_count => j; rewrite mem_iota => range; apply: contraLR.
rewrite differE !negbK => same.
have [Pj Sj] : prefix_weight a j = prefix_weight b j /\ suffix_weight a j = suffix_weight b j.
  case/orP: order same => /andP[/orderedP/(_ j) + /orderedP/(_ j)];
  by rewrite ?size_rev an bn !suffix_weightE ?revK; lia.
rewrite /state_at !zero //; have := suffix_prefix a j; have := suffix_prefix b j.
by rewrite an bn; lia.
Qed.

Lemma rows_checked divisor D : (forall m, (divisor m | m)%Z) ->
  (forall m j, (divisor m | D j - difference j)%Z) ->
  forall r, List.In r (rows_of divisor forms) -> (r.1 | inner r.2 D 0)%Z.
Proof.
move=> divides congruent r /List.in_map_iff[f [<- /List.filter_In[/checked[]]]] /=.
move=> /(Z.divide_trans _ _ _ (divides _))[p on_a] /(Z.divide_trans _ _ _ (divides _))[q on_b] big.
have [|k] := @inner_congruent _ (slopes f) _ _ 0 _ (congruent (modulus f)); first by lia.
by move: on_a on_b; rewrite inner_difference /form_value; exists (k + q - p)%Z; lia.
Qed.

Lemma by_parities : no_light_difference n t either_parity (rows_of (Z.gcd 2) forms) ->
  t < count (differ a b) (iota 1 n./2).
Proof.
have zero j : prefix_weight a j = prefix_weight b j -> parity_difference j = Z0.
  by rewrite /parity_difference => ->; rewrite eqxx.
have [j odd_j] := some_parity_differs; move=> none; apply: leq_trans (away_differs zero).
apply: (no_light_differenceP _ _ _ (j := j) none).
- by apply: zero; rewrite !prefix_weight0.
- by move=> k /same_ends /zero.
- by move=> k; rewrite /parity_difference; do 2!case: (_ != _); rewrite /=; auto.
- by rewrite /parity_difference odd_j.
apply: rows_checked => [m|m k]; first exact: Z.gcd_divide_r.
exact: Z.divide_trans (Z.gcd_divide_l _ _) (parity_congruent _ _).
Qed.

Lemma by_weights : no_light_difference n t up_or_down (rows_of whole_modulus forms) ->
  t < count (differ a b) (iota 1 n./2).
Proof.
have zero j : prefix_weight a j = prefix_weight b j -> difference j = Z0.
  by rewrite /difference /ones_before; lia.
have [j odd_j] := some_parity_differs; move=> none; apply: leq_trans (away_differs zero).
apply: (no_light_differenceP _ _ _ (j := j) none).
- by apply: zero; rewrite !prefix_weight0.
- by move=> k /same_ends /zero.
- exact: one_step.
- have : prefix_weight a j <> prefix_weight b j by move=> same; rewrite same eqxx in odd_j.
  by rewrite /difference /ones_before; lia.
apply: rows_checked => [[|m|m]|m k]; rewrite ?Z.sub_diag;
  by [apply: Z.divide_0_r | apply: Z.divide_refl].
Qed.

End Pair.

Theorem linear_checks_correct all_moduli n t steps conditions : 4 * t <= n ->
  check_order n steps conditions -> check_differences all_moduli n t steps conditions ->
  corrects (satisfying 1 n steps conditions) t.
Proof.
move=> few ordered searched.
apply: (@corrects_subcode _
  (single (fun c => (size c == n) && all id (truths steps conditions c)))).
  by case=> [|c []] //; rewrite /satisfying /meets_all /has_shape /= cats0 andbT; exists c.
apply: (@single_corrects _ n) => [c /andP[/eqP] //|a b /andP[/eqP an Ca] /andP[/eqP bn Cb] ab].
have [same|/(different_weights an bn)] := wt a =P wt b; last by lia.
have order := check_orderP ordered an Ca bn Cb.
have checked f : List.In f (equations steps conditions) -> describes a f Z0 /\ describes b f Z0.
  by move=> stated; split; apply: equationsP stated.
have : t < count (differ a b) (iota 1 n./2).
  move: searched; rewrite /check_differences.
  by case: ifP => [+ _|_]; [apply: by_parities | case: all_moduli => //; apply: by_weights].
have := equal_weights an bn same; have := one_middle n (differ a b) n./2.
by move: (distance _ _) (count _ _) (count _ _); clear=> d middle cells; lia.
Qed.
