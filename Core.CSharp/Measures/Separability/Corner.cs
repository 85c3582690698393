using Unextendibility.LinearAlgebra;
using Unextendibility.Noise;
using Unextendibility.Quantum;

namespace Unextendibility.Measures;

/// <summary>
/// The part of a state of two parties that lies on the few directions of each where nearly all of its weight is. Projecting
/// onto them is a local operation, so it makes no entanglement, and the smaller state reaches higher levels much sooner.
/// </summary>
internal sealed class Corner
{
    // Smaller states reach high levels as they are.
    private const int LeastRows = 12;

    // A marginal is cut where its eigenvalues fall most steeply, if that is by this factor. Less than the floor counts as 0.
    private const double LeastGap = 10,
        Floor = 1e-12;
    private readonly MultipartiteState whole;
    private readonly NoiseModel noise;
    private readonly ComplexMatrix[] bases,
        isometries;
    private readonly ComplexMatrix v;
    private readonly double weight,
        gain;
    private double[]? populations;

    private Corner(MultipartiteState whole, NoiseModel noise, ComplexMatrix[] bases, int[] dims)
    {
        (this.whole, this.noise, this.bases) = (whole, noise, bases);
        isometries = [.. bases.Zip(dims, (basis, d) => basis.SubMatrix(0, basis.RowCount, 0, d))];
        v = isometries[0].KroneckerProduct(isometries[1]);
        var part = v.ConjugateTranspose().Times(whole.LastCut.Rho).Times(v);
        (weight, gain) = (part.Trace().Real, noise.Measure == Measure.White ? (double)v.RowCount / v.ColumnCount : 1);
        State = new(BipartiteState.FromChecked(part, dims[0], dims[1]));
        Bound = CornerBound.Of(whole.LastCut, State.LastCut, isometries, weight, gain);
    }

    /// <summary>The smaller state.</summary>
    public MultipartiteState State { get; }

    public CornerBound Bound { get; }

    /// <summary>Null if no party that may shrink has a steep fall in its marginal.</summary>
    public static Corner? Of(MultipartiteState state, NoiseModel noise, Func<int, bool> mayShrink)
    {
        // A projection maps each of these noises to a multiple of the same noise.
        bool isKept = noise.Measure is Measure.White or Measure.Absolute or Measure.Global;
        if (!isKept || state.Dims.Count != 2 || state.LastCut.Dimension < LeastRows)
            return null;
        (ComplexMatrix Basis, int Kept) Split(int d, int party)
        {
            var (values, vectors) = Operators.PartialTrace(state.LastCut.Rho, [.. state.Dims], party).FastEigen();
            double Gap(int kept) => values[d - kept] / Math.Max(Floor, values[d - kept - 1]);
            int kept = d > 2 && mayShrink(party) ? Enumerable.Range(2, d - 2).MaxBy(Gap) : d;
            return kept < d && Gap(kept) >= LeastGap
                ? (ComplexMatrix.Build.DenseOfColumnVectors(vectors.EnumerateColumns().Reverse()), kept)
                : (Matrices.Identity(d), d);
        }

        var sides = state.Dims.Select(Split).ToArray();
        int[] dims = Array.ConvertAll(sides, side => side.Kept);
        return dims.SequenceEqual(state.Dims) ? null : new(state, noise, [.. sides.Select(side => side.Basis)], dims);
    }

    /// <summary>The witness for the whole state. Outside the corner it is the most that a witness may be on the set.</summary>
    public ComplexMatrix Lift(ComplexMatrix witness) =>
        v.Times(witness - Matrices.Identity(v.ColumnCount) * noise.Top).Times(v.ConjugateTranspose()).HermitianPart()
            * gain
        + Matrices.Identity(v.RowCount) * noise.Top;

    /// <summary>The solution stays that of the smaller state, and its frame says where that lies.</summary>
    public Detection Lift(Detection found) =>
        found with
        {
            Value = Bound.Lift(new(found.Value, found.Value)).Lower,
            Witness = Lift(found.Witness),
            Solution = found.Solution with
            {
                Frame = found.Solution.Frame is [var a, var b] ? [isometries[0] * a, isometries[1] * b] : isometries,
            },
        };

    /// <summary>The same terms in the whole space, and products of basis vectors for the noise and the weight outside the corner.</summary>
    public DecompositionBound Lift(DecompositionBound found)
    {
        populations ??= Populations();
        var places = Enumerable.Range(0, v.RowCount).Select(i => Math.DivRem(i, whole.Dims[1])).ToArray();
        // What the lifted terms lack of ρ along each of those products.
        double inside = -found.Noise * weight / v.ColumnCount;
        double[] lacking =
        [
            .. places.Select(
                (place, i) =>
                    place.Quotient < State.Dims[0] && place.Remainder < State.Dims[1] ? inside : populations[i]
            ),
        ];
        double least = lacking.Min();
        ProductTerm[] rest =
        [
            .. places
                .Zip(lacking, (place, lack) =>
                    new ProductTerm(lack - least, bases[0].Column(place.Quotient), bases[1].Column(place.Remainder))
                )
                .Where(term => term.Weight > 0),
        ];
        return DecompositionBound.Of(
            whole,
            [.. found.Terms.Select(Lift), .. TermFamily.Of(rest)],
            [.. found.NoiseTerms.Select(Lift)]
        );
    }

    // The diagonal of ρ in the products of the two bases.
    private double[] Populations()
    {
        var basis = bases[0].KroneckerProduct(bases[1]);
        var images = whole.LastCut.Rho.Times(basis);
        return [.. basis.EnumerateColumns().Select((e, i) => e.ConjugateDotProduct(images.Column(i)).Real)];
    }

    private TermFamily Lift(TermFamily family)
    {
        var sides = family.Sides.Select(side => side.Count == 1 ? isometries[side[0]] : v).ToArray();
        return family with
        {
            Weights = [.. family.Weights.Select(each => each * weight)],
            Factors = [.. family.Factors.Select(summand => sides.Zip(summand, (side, f) => side * f).ToArray())],
        };
    }
}
