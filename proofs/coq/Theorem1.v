(** Theorem 1 of Liu, Li and Yuan (arXiv:2309.14363): a special orthogonal matrix
    of order N exists exactly when N is 1, 2, 4 or 8. The paper takes N to be a
    power of two; here that is proved. *)

From mathcomp Require Import all_ssreflect perm ssralg ssrnum.
From Drsp Require Export Definitions.
From Drsp Require Import Matching Solutions.

Theorem theorem_1 (R : realFieldType) (N : nat) : (0 < N)%N ->
  (exists symbol minus, orthogonal_columns R N N symbol minus) <-> N \in [:: 1; 2; 4; 8]%N.
Proof.
move=> positive; split=> [[symbol [minus /proposition_1 blocks]] | listed].
- (* The ordered type has a solution, so it has no corner of order 16. *)
  have [[|[|[|[|n]]]] -> // solution] := proposition_9_i positive blocks.
  case: order_16_unsolvable; apply: proposition_9_ii solution.
  exact: (@leq_pexp2l 2 4).
- (* The four orders are corners of the solution of order 8. *)
  have /mapP[n _ order] : N \in [seq 2 ^ n | n <- iota 0 4] by [].
  have small : N <= 8 by apply: (allP (isT : all (leq^~ 8) [:: 1; 2; 4; 8])).
  have := proposition_9_ii small order_8_solvable.
  rewrite order => /solution_matched[symbol [minus blocks]].
  by exists symbol, minus; apply/proposition_1.
Qed.
