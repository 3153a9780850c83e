(** Counting, Hamming distance, and prefix weights. *)

From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div bigop zify.
From Affixcodes Require Import spec.model.

Set Implicit Arguments.
Unset Strict Implicit.

Lemma sub_in_count (T : eqType) (a b : pred T) s :
  {in s, forall x, a x -> b x} -> count a s <= count b s.
Proof.
move=> ab; rewrite (@eq_in_count _ a (predI a b)); first by apply: sub_count => x /andP[].
by move=> x /ab /=; case: (a x) => // ->.
Qed.

Lemma count_sum T (a : pred T) s : count a s = \sum_(x <- s) a x.
Proof. by elim: s => [|x s IH]; rewrite ?big_nil ?big_cons //= IH. Qed.

Lemma leq_sum_in (T : eqType) (s : seq T) (f g : T -> nat) :
  {in s, forall x, f x <= g x} -> \sum_(x <- s) f x <= \sum_(x <- s) g x.
Proof. by move=> fg; rewrite !big_seq; apply: leq_sum. Qed.

Lemma iota1 n : iota 1 n = map succn (iota 0 n).
Proof. exact: (iotaDl 1 0). Qed.

Section StringsOver.
Variables (T : eqType) (alphabet : seq T).

Lemma size_strings_over n : size (strings_over alphabet n) = size alphabet ^ n.
Proof. by elim: n => //= n IH; rewrite size_allpairs IH expnS. Qed.

Lemma strings_over_uniq n : uniq alphabet -> uniq (strings_over alphabet n).
Proof.
by move=> distinct; elim: n => //= n IH; apply: allpairs_uniq => // -[x s] [y r] _ _ [-> ->].
Qed.

Lemma mem_strings_over n s :
  (forall x, x \in alphabet) -> (s \in strings_over alphabet n) = (size s == n).
Proof.
move=> full; elim: n s => [[]|n IH s] //=; apply/allpairsP/idP => [[[x r] [_ /=]]|].
  by rewrite IH => /eqP <- ->.
by case: s => // x s sn; exists (x, s); rewrite /= full IH.
Qed.

End StringsOver.

Lemma size_all_strings n : size (all_strings n) = 2 ^ n.
Proof. exact: size_strings_over. Qed.

Lemma all_strings_uniq n : uniq (all_strings n).
Proof. exact: strings_over_uniq. Qed.

Lemma mem_all_strings n c : (c \in all_strings n) = (size c == n).
Proof. by apply: mem_strings_over; case. Qed.

Section Hamming.
Variable T : eqType.
Implicit Types x y : seq T.

Lemma hamming_cons a b x y : hamming (a :: x) (b :: y) = (a != b) + hamming x y.
Proof. by []. Qed.

Lemma hammingE (x0 : T) n x y : size x = n -> size y = n ->
  hamming x y = count (fun i => nth x0 x i != nth x0 y i) (iota 0 n).
Proof.
move=> xn yn; rewrite /hamming -(mkseq_nth (x0, x0) (zip x y)) count_map size_zip xn yn minnn.
by apply: eq_count => i; rewrite /= nth_zip ?xn.
Qed.

Lemma hammingxx x : hamming x x = 0.
Proof. by elim: x => // a x IH; rewrite hamming_cons eqxx. Qed.

Lemma hamming_eq0 x y : size x = size y -> hamming x y = 0 -> x = y.
Proof.
elim: x y => [|a x IH] [|b y] // [/IH same]; rewrite hamming_cons.
by case: eqP => // -> /same ->.
Qed.

Lemma hamming_cat x y x' y' :
  size x = size y -> hamming (x ++ x') (y ++ y') = hamming x y + hamming x' y'.
Proof. by move=> xy; rewrite /hamming zip_cat // count_cat. Qed.

Lemma hamming_le_size x y : hamming x y <= size x.
Proof. by apply: leq_trans (count_size _ _) _; rewrite size_zip geq_minl. Qed.

End Hamming.

Lemma wt_cat a b : wt (a ++ b) = wt a + wt b.
Proof. exact: count_cat. Qed.

Lemma wt_rev c : wt (rev c) = wt c.
Proof. exact: count_rev. Qed.

Lemma wt_nseq n b : wt (nseq n b) = b * n.
Proof. exact: count_nseq. Qed.

Lemma suffix_weightE c j : suffix_weight c j = prefix_weight (rev c) j.
Proof. by []. Qed.

Lemma prefix_weight0 c : prefix_weight c 0 = 0.
Proof. by rewrite /prefix_weight take0. Qed.

Lemma prefix_weight_cons b c j : prefix_weight (b :: c) j.+1 = b + prefix_weight c j.
Proof. by []. Qed.

Lemma prefix_weightS c j : prefix_weight c j.+1 = prefix_weight c j + nth false c j.
Proof.
elim: c j => [|b c IH] [|j] //; rewrite !prefix_weight_cons ?IH ?addnA //.
by rewrite !prefix_weight0 addn0.
Qed.

Lemma prefix_weight_all c j : size c <= j -> prefix_weight c j = wt c.
Proof. by move=> cj; rewrite /prefix_weight take_oversize. Qed.

Lemma prefix_weight_cat a b j :
  prefix_weight (a ++ b) j = prefix_weight a j + prefix_weight b (j - size a).
Proof.
elim: a j => [|x a IH] [|j]; rewrite ?prefix_weight0 //.
by rewrite cat_cons !prefix_weight_cons IH addnA.
Qed.

Lemma prefix_weight_catl a b j : j <= size a -> prefix_weight (a ++ b) j = prefix_weight a j.
Proof. by move=> /eqP ja; rewrite prefix_weight_cat ja prefix_weight0 addn0. Qed.

Lemma prefix_weight_catr a b j : prefix_weight (a ++ b) (size a + j) = wt a + prefix_weight b j.
Proof. by rewrite prefix_weight_cat addKn prefix_weight_all ?leq_addr. Qed.

Lemma prefix_weight_take c k j : j <= k -> prefix_weight (take k c) j = prefix_weight c j.
Proof. by elim: c k j => [|b c IH] [|k] [|j] //= jk; rewrite !prefix_weight_cons IH. Qed.

Lemma prefix_weight_zeros n j : prefix_weight (nseq n false) j = 0.
Proof. by elim: n j => [|n IH] [|j] //=; rewrite prefix_weight_cons IH. Qed.

Lemma prefix_weight_step c i j :
  i <= j -> prefix_weight c i <= prefix_weight c j <= prefix_weight c i + (j - i).
Proof.
move=> /subnKC <-; elim: (j - i) => [|k IH]; rewrite ?addn0 ?addnS ?prefix_weightS; lia.
Qed.

(** The prefix and the suffix that make up the string. *)
Lemma prefix_suffix c j : prefix_weight c j + suffix_weight c (size c - j) = wt c.
Proof.
rewrite /suffix_weight -rev_drop wt_rev -wt_cat.
by rewrite cat_take_drop.
Qed.

Lemma suffix_prefix c j : suffix_weight c j + prefix_weight c (size c - j) = wt c.
Proof. by rewrite -wt_rev -(prefix_suffix (rev c) j) /suffix_weight revK size_rev. Qed.

Lemma size_prefix_weights c : size (prefix_weights c) = size c.
Proof. by rewrite size_map size_iota. Qed.

Lemma nth_prefix_weights c i : i < size c -> nth 0 (prefix_weights c) i = prefix_weight c i.+1.
Proof. by move=> ic; rewrite (nth_map 0) ?size_iota // nth_iota. Qed.

Lemma size_parities c : size (parities c) = size c.
Proof. by rewrite size_map size_prefix_weights. Qed.

Lemma nth_parities c i : i < size c -> nth false (parities c) i = odd (prefix_weight c i.+1).
Proof. by move=> ic; rewrite (nth_map 0) ?size_prefix_weights // nth_prefix_weights. Qed.

Lemma paritiesE c : parities c = scanl addb false c.
Proof.
apply: (@eq_from_nth _ false) => [|i]; rewrite size_parities ?size_scanl // => ic.
rewrite nth_parities // nth_scanl // /prefix_weight.
elim/last_ind: (take _ _) => // s b IH.
by rewrite foldl_rcons -IH -cats1 wt_cat oddD; case: b.
Qed.

Lemma parities_rcons c b : parities (rcons c b) = rcons (parities c) (odd (wt (rcons c b))).
Proof.
rewrite /parities /prefix_weights size_rcons -[(size c).+1]addn1 iotaD !cats1 !map_rcons.
rewrite prefix_weight_all ?size_rcons //; congr (rcons (map _ _) _); apply/eq_in_map => j.
by rewrite mem_iota -cats1 => /andP[_ jn]; rewrite prefix_weight_catl.
Qed.

Lemma paritiesK : cancel parities differences.
Proof. by move=> c; rewrite paritiesE; apply: scanlK => a b; apply: addKb. Qed.

Lemma differencesK : cancel differences parities.
Proof. by move=> x; rewrite paritiesE; apply: pairmapK => a b; apply: addKb. Qed.

Lemma size_differences x : size (differences x) = size x.
Proof. exact: size_pairmap. Qed.

(** One wrong parity spoils at most two bits. *)
Lemma hamming_differences x y : hamming (differences x) (differences y) <= 2 * hamming x y.
Proof.
suff /(_ false false) : forall a b,
  hamming (pairmap addb a x) (pairmap addb b y) <= (a != b) + 2 * hamming x y by [].
elim: x y => [|u x IH] [|v y] a b //=; rewrite !hamming_cons.
by have := IH y u v; case: a b u v => [] [] [] [] /=; lia.
Qed.
