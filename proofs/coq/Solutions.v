(** Proposition 9, and the two computations: the ordered type has a solution at
    order 8 and has none at order 16. *)

From mathcomp Require Import all_ssreflect fingroup perm.
From Drsp Require Import Matching Xor OrderedType.
Set Implicit Arguments.
Unset Strict Implicit.

(** The matching equations of the ordered type of order N: signs that make
    every block odd. *)
Definition solves N (minus : nat -> nat -> bool) :=
  forall c d r s, c < N -> d < N -> r < N -> s < N ->
    c != d -> xor r c = xor s d -> odd_block minus c d r s.

Definition solvable N := exists minus, solves N minus.

(** If any matrix has a solution, so has the ordered type. *)
Theorem proposition_9_i N (symbol : 'I_N -> 'S_N) minus :
  0 < N -> matched symbol minus -> exists2 n, N = 2 ^ n & solvable N.
Proof.
move=> positive blocks.
have [n [row [column [order [_ distinct ordered]]]]] :=
  reduction_to_ordered_type positive (matched_semi_orthogonal blocks).
exists n => //; exists (fun c r => minus (column c) (row r)) => c d r s ? ? _ _ cd same.
apply: (proj2 (blocks _ _ _ _ _ _)); first by rewrite (inj_in_eq distinct).
by rewrite ordered same -ordered.
Qed.

(** A solution restricts to every top left corner. *)
Theorem proposition_9_ii M N : M <= N -> solvable N -> solvable M.
Proof.
move=> smaller [minus solution]; exists minus => c d r s ? ? ? ?.
by apply: solution; apply: leq_trans smaller.
Qed.

(** Conversely, a solution of the equations gives a matrix. *)
Lemma solution_matched n :
  solvable (2 ^ n) -> exists (symbol : 'I_(2 ^ n) -> 'S_(2 ^ n)) minus, matched symbol minus.
Proof.
case=> minus solution.
pose entry (c r : 'I_(2 ^ n)) := Ordinal (xor_below (ltn_ord r) (ltn_ord c)).
have undo c : involutive (entry c) by move=> r; apply/val_inj/xorK.
exists (fun c => perm (inv_inj (undo c))), (fun c r => minus c r) => c d r s cd.
rewrite !permE => -[same]; split; first exact/val_inj/xor_exchange.
exact: solution.
Qed.

(** Signs for the ordered type of order 8, a row to a line; 1 is a minus. *)
Definition signs_8 := [::
  [:: 0; 0; 0; 0; 0; 0; 0; 0];
  [:: 0; 1; 0; 1; 0; 1; 1; 0];
  [:: 0; 1; 1; 0; 0; 0; 1; 1];
  [:: 0; 0; 1; 1; 0; 1; 0; 1];
  [:: 0; 1; 1; 1; 1; 0; 0; 0];
  [:: 0; 0; 1; 0; 1; 1; 1; 0];
  [:: 0; 0; 0; 1; 1; 0; 1; 1];
  [:: 0; 1; 0; 0; 1; 1; 0; 1]].

Theorem order_8_solvable : solvable 8.
Proof.
pose minus c r := nth 0 (nth [::] signs_8 r) c == 1.
pose each := all^~ (iota 0 8).
have eachP P i : i < 8 -> each P -> P i by move=> ? /allP; apply; rewrite mem_iota.
have : each (fun c => each (fun d => each (fun r => each (fun s =>
  (c != d) ==> (xor r c == xor s d) ==> odd_block minus c d r s)))) by vm_compute.
move=> checked; exists minus => c d r s c8 d8 r8 s8 cd same.
move: checked => /(eachP _ _ c8)/(eachP _ _ d8)/(eachP _ _ r8)/(eachP _ _ s8).
by rewrite cd same eqxx.
Qed.

(** Fifteen blocks of the ordered type of order 16, as (column, column, row, row). *)
Definition refutation := [::
  (0, 1, 2, 3); (0, 2, 9, 11); (0, 4, 9, 13); (0, 8, 3, 11); (0, 15, 2, 13);
  (1, 2, 8, 11); (1, 4, 8, 13); (1, 8, 2, 11); (1, 15, 3, 13); (2, 4, 8, 14);
  (2, 8, 3, 9); (2, 15, 3, 14); (4, 8, 2, 14); (4, 15, 2, 9); (8, 15, 9, 14)].

(** Each block has an odd number of minus signs, so the fifteen together have an
    odd number. But each of their cells lies in two blocks, so the number is even. *)
Theorem order_16_unsolvable : ~ solvable 16.
Proof.
case=> minus solution.
pose corners (block : nat * nat * nat * nat) :=
  let: (c, d, r, s) := block in [:: (c, r); (d, r); (c, s); (d, s)].
pose parity cells := \big[addb/false]_(cell <- cells) minus cell.1 cell.2.
pose cells := flatten (map corners refutation).
have twice : perm_eq cells (undup cells ++ undup cells) by vm_compute.
have : parity cells = false by rewrite /parity (perm_big _ twice) big_cat /= addbb.
pose is_block block :=
  let: (c, d, r, s) := block in [&& c < 16, d < 16, r < 16, s < 16, c != d & xor r c == xor s d].
have /allP blocks : all is_block refutation by vm_compute.
rewrite /parity big_flatten big_map (eq_big_seq (fun=> true)) ?big_const_seq //.
move=> [[[c d] r] s] /blocks /and5P[? ? ? ? /andP[? /eqP ?]].
by rewrite !big_cons big_nil /= addbF addbA; apply: solution.
Qed.
