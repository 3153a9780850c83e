(** The GRS syndrome on binary numbers. On unary ones, a word of 500 bits takes many minutes. *)

Require Import ZArith.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq div zify.
From Affixcodes Require Import spec.model spec.components spec.single theory.prefix_sums.

Set Implicit Arguments.
Unset Strict Implicit.

Definition fast_syndrome p (alpha omega : seq nat) r (x : seq nat) :=
  let modulus := Z.of_nat p in
  let places := zip (zip (map Z.of_nat alpha) (map Z.of_nat omega)) (map Z.of_nat x) in
  let term l '(a, w, x) := (w * iter l (fun b => a * b mod modulus) 1 mod modulus * x)%Z in
  [seq Z.to_nat (foldr Z.add Z0 (map (term l) places) mod modulus) | l <- iota 0 r].

Lemma of_nat_mod a p : Z.of_nat (a %% p) = (Z.of_nat a mod Z.of_nat p)%Z.
Proof.
case: p => [|p]; first by rewrite modn0 Zmod_0_r.
apply: (Z.mod_unique_pos _ _ (Z.of_nat (a %/ p.+1))); first by have := ltn_pmod a (ltn0Sn p); lia.
by have := divn_eq a p.+1; move: (a %/ _) (a %% _) => q r; lia.
Qed.

Lemma grs_syndrome_fast p alpha omega r x :
  grs_syndrome p alpha omega r x = fast_syndrome p alpha omega r x.
Proof.
apply: eq_map => l; rewrite -[LHS]Nat2Z.id of_nat_mod /dot /check_row.
congr (Z.to_nat (_ mod _)); elim: alpha omega x => [|a alpha IH] [|w omega] [|x0 x] //=.
rewrite -{}IH Nat2Z.inj_add Nat2Z.inj_mul of_nat_mod Nat2Z.inj_mul; congr (_ * _ mod _ * _ + _)%Z.
by elim: l => //= l <-; rewrite of_nat_mod Nat2Z.inj_mul.
Qed.

Definition fast_in_grs n t p alpha omega c :=
  [&& grs_params n p alpha omega, in_ordered n c &
      fast_syndrome p alpha omega (2 * t) (prefix_weights c) == nseq (2 * t) 0].

Lemma fast_in_grsP n t p alpha omega c :
  fast_in_grs n t p alpha omega c -> in_grs n t p alpha omega c.
Proof.
case/and3P=> params ordered; have /andP[/eqP length _] := ordered.
rewrite /in_grs ordered (lemma_5_key_step_holds _ params) ?size_map //.
by rewrite prefix_sums_bits grs_syndrome_fast.
Qed.

Definition fast_in_syndrome n1 t p alpha (B : component bool) (c : bits) :=
  let w := take n1 (drop (block_length B) c) in
  let Hx := fast_syndrome p alpha (nseq (size w) 1) (2 * t) (prefix_weights w) in
  let u := flatten [seq to_bits s (symbol_bits p) | s <- Hx] in
  let v := encode B (u ++ nseq (dimension B - size u) false) in
  in_ordered n1 w && (c == nseq (block_length B) false ++ w ++ rev (differences v)).

Lemma fast_in_syndromeP n1 t p alpha B c :
  fast_in_syndrome n1 t p alpha B c -> in_syndrome n1 t p alpha B c.
Proof. by rewrite /in_syndrome /syndrome_codeword grs_syndrome_fast. Qed.
