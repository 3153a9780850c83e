(** What a readout's errors cost the words that a decoder reads from it. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq path div bigop zify.
From Affixcodes Require Import spec.model spec.euclid spec.decoders theory.sequences theory.model.

Set Implicit Arguments.
Unset Strict Implicit.

Section ReceivedCost.
Variable T : eqType.
Implicit Types (x : seq T) (y : seq (option T)).

Lemma received_cost_map I (f : I -> T) g s :
  received_cost (map f s) (map g s) = \sum_(i <- s) place_cost (f i) (g i).
Proof. by rewrite /received_cost zip_map sumnE !big_map. Qed.

Lemma received_cost_cat x x' y y' : size x = size y ->
  received_cost (x ++ x') (y ++ y') = received_cost x y + received_cost x' y'.
Proof. by move=> xy; rewrite /received_cost zip_cat // map_cat sumn_cat. Qed.

Lemma received_cost_rev x y : size x = size y -> received_cost (rev x) (rev y) = received_cost x y.
Proof. by move=> xy; rewrite /received_cost -rev_zip // map_rev sumn_rev. Qed.

Lemma place_cost_le2 (a : T) b : place_cost a b <= 2.
Proof. by case: b => //= b; case: (b != a). Qed.

Lemma place_cost_eq0 (a : T) b : place_cost a b <= 0 -> b = Some a.
Proof. by case: b => //= b; case: (b =P a) => // ->. Qed.

Lemma received_cost_eq0 x y : size x = size y -> received_cost x y <= 0 -> y = map Some x.
Proof.
elim: x y => [|a x IH] [|b y] // [/IH rest]; rewrite /received_cost /= leqn0 addn_eq0 -!leqn0.
by case/andP=> /place_cost_eq0 -> /rest ->.
Qed.

Lemma place_cost_omap (U : eqType) (f : T -> U) a b : place_cost (f a) (omap f b) <= place_cost a b.
Proof. by case: b => //= b; case: (b =P a) => [->|_]; rewrite ?eqxx //; case: (_ != _). Qed.

End ReceivedCost.

Lemma masses0 c : masses c 0 = nseq (2 * size c) 0.
Proof.
rewrite -(size_masses c 0); apply/all_pred1P; rewrite all_sort.
by elim: c => //= s c ->; rewrite suffix_weightE !prefix_weight0.
Qed.

Lemma sorted_masses c j s : (sort leq s == masses c j) = perm_eq (masses c j) s.
Proof.
rewrite perm_sym -[masses c j in LHS](sorted_sort leq_trans) ?(sort_sorted leq_total) //.
exact/eqP/(perm_sortP leq_total leq_trans anti_leq).
Qed.

Section Readout.
Variables (c : word) (Y : readout).
Hypothesis Yn : size Y = length_of c.
Local Notation h := (size c).
Local Notation n := (length_of c).

(** What size j adds to 2e + f. *)
Definition cost_at j := place_cost (masses c j) (masses_read h Y j).

Lemma cost_at_sum : cost c Y = \sum_(j <- iota 0 n.+1) cost_at j.
Proof.
rewrite costE // big_cons {1}/cost_at masses0 /= eqxx add0n; apply: eq_big_seq => -[|j].
  by rewrite mem_iota.
rewrite /cost_at /size_cost /masses_read size_masses; case: eqP => //= _ _.
by rewrite sorted_masses; case: ifP.
Qed.

Lemma distinct_sizes sizes : uniq sizes -> {in sizes, forall j, j <= n} ->
  \sum_(j <- sizes) cost_at j <= cost c Y.
Proof.
move=> distinct range; rewrite cost_at_sum [X in _ <= X](bigID (fun j => j \in sizes)).
apply: leq_trans (leq_addr _ _); rewrite -[X in _ <= X]big_filter.
apply/eq_leq/perm_big/uniq_perm; rewrite ?filter_uniq ?iota_uniq // => j.
by rewrite mem_filter mem_iota; case: (boolP (j \in sizes)) => // /range.
Qed.

Lemma read_without_errors j : cost c Y = 0 -> j <= n -> masses_read h Y j = Some (masses c j).
Proof.
move=> none jn; apply: place_cost_eq0; rewrite -none.
by have := @distinct_sizes [:: j] isT; rewrite big_seq1; apply=> i /[!inE]/eqP ->.
Qed.

(** A word whose symbol j is a function of the masses at a size of its own. *)
Lemma symbols_read (T : eqType) (symbol : seq nat -> T) (size_of : nat -> nat) k :
  injective size_of -> (forall j, j <= k -> size_of j <= n) ->
  received_cost [seq symbol (masses c (size_of j)) | j <- iota 1 k]
                [seq omap symbol (masses_read h Y (size_of j)) | j <- iota 1 k] <= cost c Y.
Proof.
move=> distinct range; rewrite received_cost_map.
apply: leq_trans (@distinct_sizes (map size_of (iota 1 k)) _ _).
- by rewrite big_map; apply: leq_sum => j _; apply: place_cost_omap.
- by rewrite map_inj_uniq ?iota_uniq.
by move=> i /mapP[j]; rewrite mem_iota => /andP[_ /range jn] ->.
Qed.

(** A bit of the string s is spoilt only by the two sizes that it is read from. *)
Lemma bit_read_cost s rank j :
  nth 0 (masses c j) rank = prefix_weight s j ->
  nth 0 (masses c j.+1) rank = prefix_weight s j.+1 ->
  place_cost (nth false s j) (bit_read h rank Y j.+1) <= cost_at j + cost_at j.+1.
Proof.
move=> before after; rewrite /bit_read /cost_at [j.+1.-1]/=.
case: (masses_read h Y j) => [a|] //.
case: (masses_read h Y j.+1) => [b|] /=; last by rewrite addn1.
case: (a =P _) => [->|_]; last by case: (_ != _).
case: (b =P _) => [->|_]; last by case: (_ != _).
by rewrite before after prefix_weightS oddD addKb oddb eqxx.
Qed.

(** Filling leaves a right size as it is. *)
Lemma cost_filled : cost c (filled h Y) <= 2 * distance (compose c) Y.
Proof.
apply: leq_trans (cost_le_distance _ _) _; rewrite leq_mul2l !distanceE /=.
apply: sub_in_count => -[|j]; rewrite mem_iota // => /andP[_ jn]; apply: contra => same.
rewrite /part /= (nth_map [::]) ?Yn // -[nth _ _ _]/(part Y j.+1) -(size_masses c j.+1).
rewrite (perm_size same) subnn take_oversize ?size_sort //=.
by rewrite perm_sym perm_sort perm_sym.
Qed.

End Readout.

Lemma decode_each_found decode (read : nat -> seq (option bool)) (f : bits -> bits) x m :
  size x = m -> (forall i, i < m -> decode (read i) = Some (f (nth [::] x i))) ->
  decode_each decode (map read (iota 0 m)) = Some (map f x).
Proof.
move=> <- found; rewrite /decode_each (_ : map decode _ = map Some (map f x)).
  by rewrite all_map (@eq_all _ _ predT) // all_predT (@map_pK _ _ id Some).
rewrite -[x in RHS](mkseq_nth [::]) -!map_comp; apply/eq_in_map => i.
by rewrite mem_iota => /andP[_ /found].
Qed.

(** It is enough that the algorithm finds each input within the budget. *)
Lemma decodesI S (D : codec S) :
  (forall x, is_input D x -> size (codeword_of D x) = strings D) ->
  (forall x Y, is_input D x -> size Y = length_of (codeword_of D x) ->
     cost (codeword_of D x) Y <= 2 * radius D -> reconstruct D Y = Some x) ->
  decodes D.
Proof.
move=> shape finds x Y c; rewrite /proof_decode /contract_decode.
split=> [input Yn near|input Yn near|].
- rewrite (finds x) ?size_map //= ?input // -(shape x) //.
  by apply: leq_trans (cost_filled Yn) _; rewrite leq_mul2l.
- by rewrite (finds x) //= input near.
by case: (reconstruct D Y) => //= x'; case: ifP => // /andP + [same]; rewrite same.
Qed.
