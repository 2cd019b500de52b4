(** Bitwise exclusive or, and the numbering of a group by it. *)

From Coq Require Import PeanoNat.
From mathcomp Require Import all_ssreflect fingroup.
Set Implicit Arguments.
Unset Strict Implicit.

Notation xor := Nat.lxor.

Lemma xorK j : involutive (xor^~ j).
Proof. by move=> i; rewrite Nat.lxor_assoc Nat.lxor_nilpotent Nat.lxor_0_r. Qed.

Lemma xor_exchange r s c d : xor r c = xor s d -> xor s c = xor r d.
Proof.
move=> /(canRL (xorK c)) ->.
by rewrite !Nat.lxor_assoc [xor c d]Nat.lxor_comm -!Nat.lxor_assoc xorK.
Qed.

Lemma odd_xor i j : odd (xor i j) = odd i (+) odd j.
Proof.
have oddE n : odd n = Nat.testbit n 0.
  by elim: n => //= n ->; rewrite Nat.odd_succ Nat.negb_odd.
by rewrite !oddE Nat.lxor_spec; do 2!case: Nat.testbit.
Qed.

Lemma half_xor i j : (xor i j)./2 = xor i./2 j./2.
Proof.
have halfE n : n./2 = Nat.div2 n by elim/ltn_ind: n => -[|[|n]] //= ->.
by rewrite !halfE !Nat.div2_spec Nat.shiftr_lxor.
Qed.

Lemma half_below n i : (i./2 < 2 ^ n) = (i < 2 ^ n.+1).
Proof. by rewrite -divn2 ltn_divLR // expnSr. Qed.

Lemma xor_below n i j : i < 2 ^ n -> j < 2 ^ n -> xor i j < 2 ^ n.
Proof.
elim: n i j => [[|i] [|j] // | n IH i j].
by rewrite -!half_below half_xor; apply: IH.
Qed.

Section Numbering.
Variables (gT : finGroupType) (G : {group gT}).
Hypothesis commutative : abelian G.
Hypothesis self_inverse : {in G, forall A, A^-1 = A}%g.

(** M 0, ..., M (2 ^ n - 1) are different members of G, and multiply as their
    numbers add under xor. So M 1, M 2, M 4, ... are independent generators. *)
Definition numbering n (M : nat -> gT) :=
  [/\ forall i, M i \in G,
      forall i j, M (xor i j) = (M i * M j)%g
    & {in gtn (2 ^ n) &, injective M}].

(** A member that has no number yet is a new generator. It takes the lowest bit. *)
Lemma add_generator n M A : numbering n M -> A \in G -> (forall i, i < 2 ^ n -> M i != A) ->
  numbering n.+1 (fun i => A ^+ odd i * M i./2)%g.
Proof.
move=> [GM product distinct] GA new; split=> [i | i j | i j].
- by rewrite groupM ?groupX.
- rewrite odd_xor half_xor product !mulgA; congr (_ * _)%g.
  rewrite -mulgA (centsP commutative (M _)) ?groupX // mulgA; congr (_ * _)%g.
  by do 2!case: odd; rewrite /= ?mulg1 ?mul1g // -{2}(self_inverse GA) mulVg.
rewrite !inE -!half_below => small_i small_j.
have apart k l : k < 2 ^ n -> l < 2 ^ n -> (A * M k)%g <> M l.
  move=> small_k small_l /(canRL (mulgK _)); rewrite self_inverse // -product.
  by move/esym; apply/eqP/new/xor_below.
have [parity | ] := eqVneq (odd i) (odd j).
  rewrite parity => /mulgI/distinct halves.
  by rewrite -[i]odd_double_half parity halves ?odd_double_half.
by do 2!case: odd => //; rewrite mul1g => _; [move/apart | move/esym/apart]; case.
Qed.

Lemma numbering_size n M : numbering n M -> #|[set M i | i : 'I_(2 ^ n)]| = 2 ^ n.
Proof.
case=> _ _ distinct; rewrite card_imset ?card_ord // => i j /distinct same.
by apply/val_inj/same; apply: ltn_ord.
Qed.

(** Generators are added until the group is used up. *)
Theorem group_numbering : exists n M, #|G| = 2 ^ n /\ numbering n M.
Proof.
suff /(_ #|G|) [// | [M numbered]] n :
    (exists n M, #|G| = 2 ^ n /\ numbering n M) \/ exists M, numbering n M.
  have [GM _ _] := numbered; have := ltn_expl #|G| (ltnSn 1).
  rewrite -(numbering_size numbered) ltnNge subset_leq_card //.
  by apply/subsetP => _ /imsetP[i _ ->].
elim: n => [ | n [finished | [M numbered]]]; [ | by left | ].
  by right; exists (fun=> 1%g); split=> [ | | [|i] [|j]] //; rewrite mulg1.
have [GM _ _] := numbered; set used := [set M i | i : 'I_(2 ^ n)].
have [all_used | /subsetPn[A GA unused]] := boolP (G \subset used).
  left; exists n, M; split=> //; rewrite -(numbering_size numbered).
  by apply/eq_card/subset_eqP; rewrite all_used; apply/subsetP => _ /imsetP[i _ ->].
right; eexists; apply: add_generator numbered GA _ => i small.
by apply: contraNneq unused => <-; apply/imsetP; exists (Ordinal small).
Qed.

End Numbering.
