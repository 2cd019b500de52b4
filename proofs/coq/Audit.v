(** The theorem has no hypothesis but the one that it shows, and rests on no axiom. *)

From mathcomp Require Import all_ssreflect perm ssralg ssrnum.
From Drsp Require Import Theorem1.

Check theorem_1 : forall (R : realFieldType) (N : nat), 0 < N ->
  (exists symbol minus, orthogonal_columns R N N symbol minus) <-> N \in [:: 1; 2; 4; 8].

Print Assumptions theorem_1.
