(** Proposition 5: a complete semi-cooperative set is a commutative group.
    In a product A * B of permutations, A acts first. *)

From mathcomp Require Import all_ssreflect fingroup perm.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope group_scope.

(** Definition 10: the operator exchanges the rows in pairs. *)
Definition semi_matching N (M : 'S_N) := forall r, M r != r /\ M (M r) = r.

(** Definitions 11 and 12: there are N operators, the identity among them,
    and any two differ by a semi-matching operator. *)
Definition complete_set N (G : {set 'S_N}) :=
  [/\ #|G| = N, 1 \in G & {in G &, forall A B, A != B -> semi_matching (A * B^-1)}].

(** Lemma 5(i). *)
Lemma semi_matching_inverse N (M : 'S_N) : semi_matching M -> M^-1 = M.
Proof. by move=> pairs; apply/permP => r; rewrite -{1}(pairs r).2 permK. Qed.

Section CompleteSet.
Variables (N : nat) (G : {set 'S_N}).
Hypothesis complete : complete_set G.

Lemma self_inverse A : A \in G -> A^-1 = A.
Proof.
have [_ G1 differ] := complete; move=> GA.
have [-> | /(differ _ _ GA G1)] := eqVneq A 1; first exact: invg1.
by rewrite invg1 mulg1; apply: semi_matching_inverse.
Qed.

Lemma operators_commute A B : A \in G -> B \in G -> A * B = B * A.
Proof.
have [_ _ differ] := complete; move=> GA GB.
have [-> // | /(differ _ _ GA GB)/semi_matching_inverse] := eqVneq A B.
by rewrite invMg !self_inverse.
Qed.

(** Lemma 5(v): no two operators share a couple. *)
Lemma no_shared_couple r : {in G &, injective (fun A : 'S_N => A r)}.
Proof.
have [_ _ differ] := complete; move=> A B GA GB /= same.
have [// | /(differ _ _ GA GB)/(_ r)[]] := eqVneq A B.
by rewrite permM same permK eqxx.
Qed.

(** Remark 5: so, by counting, every couple occurs. *)
Lemma every_couple r s : exists2 A, A \in G & s = A r.
Proof.
have [size _ _] := complete; apply/imsetP.
suff -> : [set (A : 'S_N) r | A in G] = setT by rewrite inE.
apply/eqP; rewrite eqEcard subsetT cardsT card_ord.
by rewrite (card_in_imset (@no_shared_couple r)) size /=.
Qed.

(** The operator C that agrees with A * B on one row agrees with it on every
    row, since some D reaches that row and commutes with all three. *)
Lemma product_closed A B : A \in G -> B \in G -> A * B \in G.
Proof.
move=> GA GB; have [size G1 _] := complete.
have /Ordinal top : 0 < N by rewrite -size; apply/card_gt0P; exists 1.
have [C GC agree] := every_couple top ((A * B) top).
suff -> : A * B = C by [].
apply/permP => r; have [D GD ->] := every_couple top r.
rewrite -!permM (commuteM (operators_commute GD GA) (operators_commute GD GB)).
by rewrite (operators_commute GD GC) permM agree permM.
Qed.

Theorem proposition_5 : group_set G /\ abelian G.
Proof.
have [_ G1 _] := complete; split.
- by apply/group_setP; split=> //; apply: product_closed.
- by apply/centsP => A GA B GB; apply: operators_commute.
Qed.

End CompleteSet.
