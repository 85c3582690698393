using Unextendibility.Files;
using Unextendibility.LinearAlgebra;
using static Unextendibility.LinearAlgebra.Rounding;

namespace Unextendibility.Data;

/// <summary>What was measured of a state that is not known: <see cref="Counts"/> or <see cref="Expectations"/>.</summary>
public abstract class Observations
{
    // Each program and each step of the fit works with n² unknowns, and a dense operator for each.
    private const int MostRows = 36;

    // The entries of all the operators. The Pauli settings of five qubits just fit.
    private const int MostEntries = 1 << 23;

    // What an operator's rounded entries may explain, as a share of its norm.
    private protected const double Loose = 1e-3;

    private protected Observations(IEnumerable<int> dims)
    {
        Dims = [.. dims];
        CheckSize(Dims, 0);
    }

    /// <summary>The dimension of each party, the slowest index first.</summary>
    public IReadOnlyList<int> Dims { get; }

    /// <summary>The name of the layout that it was read from.</summary>
    public string Format { get; private set; } = "given";

    /// <summary>What was assumed or applied in reading it.</summary>
    public IReadOnlyList<string> Notes { get; private set; } = [];

    /// <summary>The factors of the two sides, such as "1,3|2", if <see cref="Between"/> made them of more than two.</summary>
    public string? CutName { get; private set; }

    /// <summary>n, the rows of an operator.</summary>
    internal int Size => (int)Sizes.Product(Dims);

    /// <summary>The same data about A⊗B, where the options' sides say which factors form each.</summary>
    /// <exception cref="BadInputException">The sides do not fit, or the data cannot do without a factor.</exception>
    public Observations Between(ReadOptions sides)
    {
        var cut = Cut.Of([.. Dims], sides);
        if (cut.Note is not { } note)
            return this;
        var across = Across(cut).Described(Format, [.. Notes, note]);
        across.CutName = cut.Label;
        return across;
    }

    /// <summary>Refuses data past the limits, before its operators are built.</summary>
    internal static void CheckSize(IReadOnlyList<int> dims, double operators)
    {
        BadInputException.ThrowIf(
            dims.Count < 2 || dims.Min() < 2,
            $"The data must be about two or more parties of dimension 2 or more, but they are about {Factors.Show(dims)}."
        );
        double n = Sizes.Product(dims);
        LimitExceededException.ThrowIf(
            n > MostRows,
            $"The data are about a state of {n} rows, and the limit is {MostRows}: five qubits, or 6x6. Leave out some parties."
        );
        LimitExceededException.ThrowIf(
            operators * n * n > MostEntries,
            $"The data have {operators} operators, and the limit at this size is {Math.Floor(MostEntries / (n * n))}. Add up repeated settings."
        );
    }

    /// <summary>Names the layout, and puts these notes before its own. Only for data that nobody holds yet.</summary>
    internal Observations Described(string format, IEnumerable<string> notes)
    {
        (Format, Notes) = (format, [.. notes, .. Notes]);
        return this;
    }

    /// <summary>The same data, with neighbouring factors joined into these.</summary>
    internal Observations Grouped(int[] dims)
    {
        BadInputException.ThrowIf(
            Sizes.Product(dims) != Size || !Factors.Groups([.. Dims], dims),
            $"The data are about {Factors.Show(Dims)}, which --dims {Factors.Show(dims)} contradicts. Leave --dims out."
        );
        return dims.SequenceEqual(Dims) ? this : WithDims(dims).Described(Format, Notes);
    }

    private protected abstract Observations WithDims(int[] dims);

    private protected abstract Observations Across(Cut cut);

    /// <summary>The X for which the operator is X ⊗ I, with I on the factors that are traced out. Null if there is none.</summary>
    private protected static ComplexMatrix? Within(Cut cut, ComplexMatrix whole)
    {
        var part = cut.Reduce(whole) / (whole.RowCount / (cut.DimA * cut.DimB));
        return (cut.Lift(part) - whole).FrobeniusNorm() <= 16 * Epsilon * whole.FrobeniusNorm() ? part : null;
    }

    /// <summary>The Hermitian part of an operator that is Hermitian apart from rounding.</summary>
    private protected ComplexMatrix Hermitian(ComplexMatrix m, string what)
    {
        BadInputException.ThrowIf(
            m.RowCount != Size || m.ColumnCount != Size,
            $"{what} is {m.RowCount}×{m.ColumnCount}, but the dimensions {Factors.Show(Dims)} need {Size} rows and columns."
        );
        double norm = Norm(m.ToRowMajorArray());
        BadInputException.ThrowIf(
            !(norm <= 1e12) || norm is > 0 and < 1e-12,
            $"{what} has the norm {norm:G3}. Make its entries finite, and scale it to between 1e-12 and 1e12."
        );
        var part = m.HermitianPart();
        BadInputException.ThrowIf(
            Norm((m - part).ToRowMajorArray()) > Loose * norm,
            $"{what} is not Hermitian. Check the signs of its imaginary parts."
        );
        return part;
    }
}

/// <summary>Low ≤ tr(Observable·ρ) ≤ High. High may be infinite.</summary>
public sealed record Premise(ComplexMatrix Observable, double Low, double High);
