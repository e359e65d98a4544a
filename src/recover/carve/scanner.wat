;; Finds the first place where one of up to eight signatures matches, sixteen places at a time.
;; simd-buffer.ts fills the tables.
;;
;; memory  0      the first and (at 16) second bytes of the signatures, each pair in the slot (first - second) & 15
;;         256    32 tables of 256: for each byte of a signature, a bit for each signature that allows a value
;;         16384  the bytes to search, then room to read past their end
(module
  (memory (export "memory") 1)

  ;; Gives `end` or more when there is no match before `end`.
  (func (export "find") (param $at i32) (param $end i32) (result i32)
    (local $firsts v128) (local $seconds v128) (local $nibble v128)
    (local $first v128) (local $second v128) (local $slot v128)
    (local $lanes i32) (local $place i32) (local $step i32) (local $alive i32)
    (local.set $firsts (v128.load (i32.const 0)))
    (local.set $seconds (v128.load (i32.const 16)))
    (local.set $nibble (i8x16.splat (i32.const 15)))
    (loop $resume
      ;; Nearly all the time goes here: skip to sixteen places among which a signature's first two bytes stand.
      (block $pair
        (loop $skip
          (local.set $first (v128.load (local.get $at)))
          (local.set $second (v128.load offset=1 (local.get $at)))
          (local.set $slot (v128.and (i8x16.sub (local.get $first) (local.get $second)) (local.get $nibble)))
          (br_if $pair (local.tee $lanes (i8x16.bitmask (v128.and
            (i8x16.eq (i8x16.swizzle (local.get $firsts) (local.get $slot)) (local.get $first))
            (i8x16.eq (i8x16.swizzle (local.get $seconds) (local.get $slot)) (local.get $second))))))
          (br_if $skip (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
        (return (local.get $end)))

      (loop $lane
        (local.set $place (i32.add (local.get $at) (i32.ctz (local.get $lanes))))
        (local.set $alive (i32.const 0xff))
        (local.set $step (i32.const 0))
        (loop $byte
          (if (i32.eq (local.get $step) (i32.const 32)) (then (return (local.get $place))))
          (local.set $alive (i32.and (local.get $alive)
            (i32.load8_u offset=256 (i32.add
              (i32.shl (local.get $step) (i32.const 8))
              (i32.load8_u (i32.add (local.get $place) (local.get $step)))))))
          (local.set $step (i32.add (local.get $step) (i32.const 1)))
          (br_if $byte (local.get $alive)))
        (br_if $lane (local.tee $lanes (i32.and (local.get $lanes) (i32.sub (local.get $lanes) (i32.const 1))))))
      (br_if $resume (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (local.get $end)))
