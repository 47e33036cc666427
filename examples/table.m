(* A made-up reduction table, laid out as Kira writes one. *)
{
box[2,1,1,1] ->
 + box[1,1,1,1]*((-d+5)/s)
 + box[1,0,1,0]*((4*d^2-32*d+60)/(s^3*t*d-6*s^3*t))
,
box[1,1,1,-1] ->
 + box[1,0,1,0]*(1/(d-4)+t/(s*d-4*s))
 + box[0,1,0,1]*((s^2-t^2)/(2*s+2*t))
,
box[1,0,0,0] -> 0
}
