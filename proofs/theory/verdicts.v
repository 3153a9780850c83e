(** The checkers for a witness and for a list of words, and why passing them proves a verdict. *)

Require Import ZArith.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path zify.
From Affixcodes Require Import spec.model spec.verdicts theory.sequences theory.model.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma corrects_subcode (C D : code) t : (forall w, C w -> D w) -> corrects D t -> corrects C t.
Proof. by move=> CD good a b Y /CD Da /CD Db; apply: good. Qed.

Lemma corrects_fewer C t t' : t <= t' -> corrects C t' -> corrects C t.
Proof.
move=> fewer good a b Y Ca Cb Yn; have [errors costs] := good a b Y Ca Cb Yn.
by split=> aY bY; [apply: errors | apply: costs]; lia.
Qed.

Lemma in_single (test : bits -> bool) c : test c -> single test [:: c].
Proof. by exists c. Qed.

(** ** A witness *)

(** The masses are binary numbers, which Coq reads far faster than unary ones. *)
Definition check_witness t (a b : word) (received : seq (seq Z)) :=
  let Y := map (map Z.to_nat) received in
  [&& a != b, size Y == length_of a, distance (compose a) Y <= t & distance (compose b) Y <= t].

Theorem witness_refutes (C : code) t a b received : C a -> C b -> check_witness t a b received ->
  forall t', t <= t' -> confusable C t' a b /\ ~ corrects C t'.
Proof.
move=> Ca Cb /and4P[/eqP ab /eqP Yn aY bY] t' more.
have {}aY := leq_trans aY more; have {}bY := leq_trans bY more.
split; first by split=> //; exists (map (map Z.to_nat) received).
by case/(_ a b _ Ca Cb Yn) => /(_ aY bY).
Qed.

Definition all_members (C : code) (A : seq word) := foldr (fun w rest => C w /\ rest) True A.

Definition check_mixtures H t (A B : seq word) received :=
  [&& all (fun S => uniq S && (0 < size S <= H)) [:: A; B], ~~ perm_eq A B &
      check_witness t (flatten A) (flatten B) received].

Theorem mixtures_refute (C : code) H t A B received :
  all_members C A -> all_members C B -> check_mixtures H t A B received ->
  forall t', t <= t' -> confusable_mixtures C H t' A B.
Proof.
have mixed S : all_members C S -> uniq S && (0 < size S <= H) -> mixture C H S.
  move=> members /andP[distinct few]; split=> // w {distinct few}.
  by elim: S members => //= v S IH [Cv /IH {}IH] /predU1P[->|].
move=> /mixed CA /mixed CB /and3P[/and3P[/CA A_mixed /CB B_mixed _] differ close] t' more.
by have [[_ _ _ shared] _] := @witness_refutes (fun=> True) _ _ _ _ I I close _ more.
Qed.

(** ** A list of words *)

(** The masses of one size as one binary number, which is quick to compare. *)
Definition packed (base : positive) (masses : seq nat) :=
  foldr (fun mass rest => Pos.add (Pos.mul base rest) (Pos.of_succ_nat mass)) xH masses.

(** The longest sizes come first, since words of different weight differ in all of those. *)
Definition fingerprint n (w : word) :=
  let base := Pos.of_succ_nat n in [seq packed base (masses w j) | j <- rev (iota 1 n)].

(** Whether x and y differ in more than k places. *)
Fixpoint differ_beyond k (x y : seq positive) {struct x} :=
  match x, y with
  | p :: x', q :: y' =>
    if Pos.eqb p q then differ_beyond k x' y'
    else if k is k'.+1 then differ_beyond k' x' y' else true
  | _, _ => false
  end.

Fixpoint all_differ_beyond k (prints : seq (seq positive)) :=
  if prints is x :: rest then
    if List.forallb (differ_beyond k x) rest then all_differ_beyond k rest else false
  else true.

Definition check_words h n t (words : seq word) :=
  [&& 0 < h, all (has_shape h n) words & all_differ_beyond (2 * t) (map (fingerprint n) words)].

Lemma differ_beyond_count (f : seq nat -> positive) a b sizes k :
  differ_beyond k [seq f (masses a j) | j <- sizes] [seq f (masses b j) | j <- sizes] ->
  k < count (fun j => masses a j != masses b j) sizes.
Proof.
elim: sizes k => [|j sizes IH] k //=; case: eqP => [->|_]; first by rewrite Pos.eqb_refl => /IH.
by case: Pos.eqb; [move/IH/leqW | case: k => // k /IH].
Qed.

Lemma all_differ_count n k words a b : all_differ_beyond k (map (fingerprint n) words) ->
  a \in words -> b \in words -> a <> b -> k < count (fun j => masses a j != masses b j) (iota 1 n).
Proof.
elim: words => //= w words IH; case: ifP => // far /IH {}IH.
have {far} from_w v : v \in words -> k < count (fun j => masses w j != masses v j) (iota 1 n).
  rewrite -count_rev; elim: words far {IH} => //= u words IH /andP[wu /IH {}IH].
  by case/predU1P => [->|/IH //]; apply: differ_beyond_count wu.
case/predU1P => [aw|a_in] /predU1P[bw|b_in]; last exact: IH.
- by rewrite aw bw.
- by rewrite aw => _; apply: from_w.
by rewrite bw (eq_count (fun j => congr1 negb (eq_sym (masses a j) _))) => _; apply: from_w.
Qed.

Theorem words_correct h n t words : check_words h n t words -> corrects (listed words) t.
Proof.
case/and3P=> h_pos /allP shape far; apply: (@unique_decoding_holds _ h n) => // a b a_in b_in ab.
have length w : w \in words -> length_of w = n.
  by case/shape/andP; case: w => [/eqP h0|c w _ /andP[/eqP]] //; rewrite -h0 in h_pos.
by rewrite addn1 distance_compose !length //; apply: all_differ_count far a_in b_in ab.
Qed.
