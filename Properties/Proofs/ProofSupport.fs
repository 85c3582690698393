/// Small proofs written by hand, with no solver.
module internal Properties.ProofSupport

open Unextendibility.Conjectures
open Unextendibility.LinearAlgebra
open Unextendibility.Proofs
open Xunit

/// "3/4" or "0.75".
let q (text: string) = (Rational.tryParse text).Value

let whole (rows: int list list) =
    Matrix.init rows.Length rows.Head.Length 1I (fun i j -> Gaussian.Of(bigint (rows.Item(i).Item j)))

/// Gaussian integers from −9 to 9.
let integers (rows: int) (columns: int) (random: System.Random) =
    Floats.round 1.0 (Factor.rounded 9.0 (Matrices.Ginibre(rows, columns, random, false)))

let column (entries: int list) = whole (List.map List.singleton entries)

let bell = (ExactState.isotropic 2 1Q).Rho
let zeroZero = (ExactState.ofSums 2 2 [ [ 0, 0 ] ]).Rho
let mixed (rows: int) = (ExactState.maximallyMixed rows 1).Rho

/// a·X + b·I.
let affine (a: string) (x: Matrix) (b: string) =
    Matrix.scale (q a) x |> Matrix.shift (q b)

let parties (dims: int list) (copies: int list) =
    List.map2 (fun d k -> { Dim = d; Copies = k }) dims copies

let block (diagrams: int list list) (factor: Matrix) =
    { Diagrams = diagrams; Rows = Array.init factor.Rows id; Factor = factor }

let blocks (all: Block list) =
    { Blocks = all; Products = []; Vectors = [] }

/// A claim so weak that it needs no evidence: two qubits, k = 2 and the global robustness, between 0 and 100.
let blank (rho: Matrix) =
    { Rho = rho
      Radius = 0Q
      Parties = Party.pair 2 2 2
      Set = StateSet.extendible
      Model = NoiseModel.anyState
      Lower = 0Q
      Upper = 100Q
      Frame = []
      Corner = None
      Witness = None
      Extension = Cone.noFactors
      Noise = Cone.noFactors }

let witnessed (w: Matrix) (proof: BoundProof) =
    { proof with
        Witness = Some { W = w; OnSet = []; OnNoise = []; Realigned = None } }

let fileOf (proofs: BoundProof list) =
    CertificateJson.write { Bounds = proofs; Instance = None; Data = [] }

// These go through the file format.
let private objectionTo (proof: BoundProof) =
    Checker.objection (CertificateJson.read (fileOf [ proof ])).Bounds.Head

let accepted (proof: BoundProof) = Assert.Equal(None, objectionTo proof)

let rejected (why: string) (proof: BoundProof) =
    Assert.Contains(why, objectionTo proof |> Option.defaultValue "accepted")

let infeasible = rejected "not strictly feasible"
let noMember = rejected "does not fit the measure"

// The evidence proves the first lower bound, and not the second.
let lowerIsBetween (low: string) (high: string) (proof: BoundProof) =
    accepted { proof with Lower = q low }
    rejected "reach the lower bound" { proof with Lower = q high }

let upperIsBetween (low: string) (high: string) (proof: BoundProof) =
    rejected "reach the upper bound" { proof with Upper = q low }
    accepted { proof with Upper = q high }
