using Unextendibility.LinearAlgebra;
using Unextendibility.Quantum;
using Unextendibility.Sets;

namespace Unextendibility.Measures;

/// <summary>What a bracket says of entanglement.</summary>
public enum SeparabilityVerdict
{
    /// <summary>The bounds allow both.</summary>
    Undecided,

    /// <summary>The upper bound is at most <see cref="Separability.SeparableWithin"/>.</summary>
    Separable,

    /// <summary>The lower bound is above 0, and above what the rounding of the state's file could explain.</summary>
    Entangled,
}

/// <summary>
/// Bounds on the least s for which (ρ + s·σ)/(1 + s) lies in a separable set, where the noise σ is I/n unless the measure
/// names another. It has the witness and the decomposition that prove them.
/// </summary>
public sealed class SeparabilityResult
{
    private readonly Detection? detection;
    private readonly DecompositionBound decomposition;
    private IReadOnlyList<ProductTerm>? terms;

    internal SeparabilityResult(
        MultipartiteState state,
        SeparableSet set,
        Measure measure,
        Detection? detection,
        DecompositionBound decomposition
    ) => (Parties, Set, Measure, this.detection, this.decomposition) = (state, set, measure, detection, decomposition);

    /// <summary>The state that was measured. With more than two parties, B is the last.</summary>
    public BipartiteState State => Parties.LastCut;

    /// <summary>The same state, with all its parties.</summary>
    public MultipartiteState Parties { get; }

    /// <summary>The set that it was measured against. The verdict "entangled" means outside it.</summary>
    public SeparableSet Set { get; }

    /// <summary>What the bounds are on.</summary>
    public Measure Measure { get; }

    /// <summary>The true value lies in here, whatever the status.</summary>
    public Interval Bounds => new(Lower, Upper);

    /// <summary>The lower bound.</summary>
    public double Lower => detection?.Value ?? 0;

    /// <summary>The upper bound.</summary>
    public double Upper => Math.Max(0, decomposition.Value);

    /// <summary>Whether the state is entangled.</summary>
    public SeparabilityVerdict Verdict { get; internal init; }

    /// <summary>Whether the lower bound is above 0, but by no more than the rounding of the state's file could explain.</summary>
    public bool IsWithinRounding => detection?.IsWithinRounding ?? false;

    /// <summary>Whether the upper bound is exactly 0, so that the state itself is proved separable.</summary>
    public bool IsExactlySeparable => Upper == 0;

    /// <summary>
    /// Why the search stopped. <see cref="SolveStatus.Stalled"/> means that it ran out of PPT levels and of attempts.
    /// </summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Whether the search was stopped with no PPT level left to try, so that more time cannot raise the lower bound.</summary>
    public bool IsOutOfLevels { get; internal init; }

    /// <summary>The level of the outer set that gave the lower bound. The partial transpose and realignment have 1.</summary>
    public int K => detection?.Level ?? 1;

    /// <summary>
    /// The dimensions of the corner that gave the lower bound: the state projected on the directions that hold most of each
    /// party's weight. <see cref="K"/>, <see cref="Solution"/> and <see cref="Realignment"/> are then the corner's. Null if none did.
    /// </summary>
    public IReadOnlyList<int>? CornerDims =>
        Solution?.Frame is { } frame && frame.Any(v => v.ColumnCount < v.RowCount)
            ? [.. frame.Select(v => v.ColumnCount)]
            : null;

    /// <summary>
    /// A W with tr(Wσ) ≤ 0 on every separable σ and tr(Wρ) ≥ <see cref="Lower"/>. Null if the lower bound is 0.
    /// For the other measures it is scaled as <see cref="RobustnessResult.Witness"/> is.
    /// </summary>
    public ComplexMatrix? Witness => detection?.Witness;

    /// <summary>The witness and its multipliers at level <see cref="K"/>, for a certificate. Null if the lower bound is 0.</summary>
    public Solution? Solution => detection?.Solution;

    /// <summary>What takes the place of those multipliers, if the lower bound comes from realignment.</summary>
    public Realignment? Realignment => detection?.Realignment;

    /// <summary>The terms that prove the upper bound. They sum to about ρ + Noise·I/n and the noise's terms.</summary>
    public IReadOnlyList<TermFamily> Families => decomposition.Terms;

    /// <summary>The terms of the noise, for the absolute and the global robustness.</summary>
    public IReadOnlyList<TermFamily> NoiseFamilies => decomposition.NoiseTerms;

    /// <summary>The same as product vectors of two parties, heaviest first. It is empty for the other sets.</summary>
    public IReadOnlyList<ProductTerm> Terms =>
        terms ??= [
            .. from family in Set == SeparableSet.Separable ? Families : []
            from j in Enumerable.Range(0, family.Weights.Count)
            orderby family.Weights[j] descending
            select new ProductTerm(family.Weights[j], family.Factors[0][0].Column(j), family.Factors[0][1].Column(j)),
        ];

    /// <summary>The noise that <see cref="Terms"/> were fitted with. It is negative where they prove an exact 0.</summary>
    public double Noise => decomposition.Noise;

    /// <summary>
    /// Terms that sum to about ρ + max(0, Noise)·I/n, and so to ρ itself if it is separable: <see cref="Terms"/>, and the
    /// basis vectors |ab⟩ to make up a negative noise.
    /// </summary>
    public IReadOnlyList<ProductTerm> Decomposition()
    {
        static ComplexVector Basis(int d, int i) => ComplexVector.Build.Dense(d, j => j == i ? 1 : 0);
        var (dimA, dimB, n) = (State.DimA, State.DimB, State.Dimension);
        var rest = Enumerable
            .Range(0, IsExactlySeparable && Terms.Count > 0 ? n : 0)
            .Select(i => new ProductTerm(-Noise / n, Basis(dimA, i / dimB), Basis(dimB, i % dimB)));
        return [.. Terms, .. rest];
    }

    /// <summary>
    /// A row for each term, heaviest first, and then for the basis vectors that make up a negative noise. A row is the
    /// weight, and then each party's vector if the terms are products of all parties, or else the whole vector. The terms
    /// of the absolute robustness's noise come last, with negative weights. Null if there is no term.
    /// </summary>
    public ComplexMatrix? DecompositionTable()
    {
        var (dims, n) = (Parties.Dims, State.Dimension);
        bool products = Set.Shapes(dims) is [{ Summands: 1 } shape] && shape.Sides.Length == dims.Count;
        IEnumerable<Complex[]> Rows(TermFamily family, int sign)
        {
            IReadOnlyList<ComplexMatrix> parts = products ? family.Factors[0] : [family.Vectors(dims)];
            return family.Weights.Select(
                Complex[] (weight, j) => [sign * weight, .. parts.SelectMany(part => part.Column(j))]
            );
        }

        ComplexMatrix Basis(int d, int party)
        {
            int stride = dims.Skip(party + 1).Aggregate(1, (a, b) => a * b);
            return ComplexMatrix.Build.Dense(d, n, (i, j) => j / stride % d == i ? 1 : 0);
        }

        var identity = new TermFamily(
            Shape.Product(dims.Count).Sides,
            [.. Enumerable.Repeat(-Noise / n, n)],
            [
                [.. dims.Select(Basis)],
            ]
        );
        return Families.Count == 0
            ? null
            : ComplexMatrix.Build.DenseOfRowArrays([
                .. Families.SelectMany(family => Rows(family, 1)).OrderByDescending(row => row[0].Real),
                .. IsExactlySeparable ? Rows(identity, 1) : [],
                .. Measure == Measure.Absolute ? NoiseFamilies.SelectMany(family => Rows(family, -1)) : [],
            ]);
    }

    /// <summary>How far the terms are from what they stand for, in Frobenius norm. The bracket's width does not bound this.</summary>
    public double Residual()
    {
        ComplexMatrix Sum(IEnumerable<TermFamily> families) => TermFamily.Sum(families, Parties.Dims);
        double white = (Noise > 0 || IsExactlySeparable ? Noise : 0) / State.Dimension;
        return (
            State.Rho + Sum(NoiseFamilies) + Matrices.Identity(State.Dimension) * white - Sum(Families)
        ).FrobeniusNorm();
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Verdict}: {Bounds} ({Status})");
}
