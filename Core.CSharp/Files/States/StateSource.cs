using Unextendibility.LinearAlgebra;
using Unextendibility.Quantum;

namespace Unextendibility.Files;

/// <summary>
/// The array chosen from a file: one state, or a stack of them. Each is checked and repaired when it is read, so a bad
/// one does not spoil the others. Several threads may read at once.
/// </summary>
public sealed class StateSource
{
    private readonly NumberArray array;
    private readonly Layout layout;
    private readonly ReadOptions options;
    private readonly Lazy<(Factors Factors, string[] Notes)> split;
    private readonly Lazy<(Cut Cut, string[] Notes)> sides;

    internal StateSource(NumberArray array, string format, ReadOptions options)
    {
        if (
            array.Alternative is { } other
            && Factors.Asked(options) is { } asked
            && Sizes.Product(asked) == other.Count
        )
            array = other;
        (this.array, layout, Format, this.options) = (array, Layout.Of(array, options.Stack), format, options);
        if (options.Index is { } index && (uint)index >= (layout.Stacked ?? 1))
            throw new BadInputException(
                Invariant($"--index counts from 0 to {(layout.Stacked ?? 1) - 1} in this file, but it is {index}.")
            );
        split = new(() =>
        {
            List<string> notes = [.. layout.Array.Notes];
            if (
                layout.AlongLast != (array.StacksLast && !array.IsList)
                && layout.Stacked is not null
                && array.Shape.Count > 2
            )
                notes.Add($"The {(layout.AlongLast ? "last" : "first")} axis counts the states.");
            return (Factors.Of(layout, options, notes), [.. notes]);
        });
        sides = new(() =>
        {
            var cut = Cut.Of(split.Value.Factors.Dims, options);
            return (cut, cut.Note is { } note ? [.. split.Value.Notes, note] : split.Value.Notes);
        });
    }

    /// <summary>The name of the file's format or syntax.</summary>
    public string Format { get; }

    /// <summary>Whether there is a list of states, even a list of one.</summary>
    public bool IsStack => layout.Stacked is not null && options.Index is null;

    /// <summary>The number of states.</summary>
    public int Count => IsStack ? layout.Stacked!.Value : 1;

    /// <summary>The rows of each state before it is cut.</summary>
    public int Rows => layout.Rows;

    /// <summary>d_A and d_B of each state.</summary>
    /// <exception cref="BadInputException">The dimensions are unknown, or do not fit.</exception>
    public (int A, int B) Dims => (sides.Value.Cut.DimA, sides.Value.Cut.DimB);

    /// <summary>The notes that all the states share. Each state's own notes start with them.</summary>
    /// <exception cref="BadInputException">The dimensions are unknown, or do not fit.</exception>
    public IReadOnlyList<string> Notes => sides.Value.Notes;

    // A state that needs no reading, and so is handed back bit for bit unless it is cut anew.
    private BipartiteState? Known { get; init; }

    /// <summary>A state that is already known, so that it can be cut like a file's.</summary>
    /// <exception cref="BadInputException">The options' factors do not refine its A and B.</exception>
    public static StateSource Of(BipartiteState state, string name, ReadOptions? options = null)
    {
        options ??= new();
        int[] dims = [state.DimA, state.DimB];
        BadInputException.ThrowIf(
            Factors.Asked(options) is { } asked
                && !(Sizes.Product(asked) == state.Dimension && Factors.Groups(asked, dims)),
            $"{name} is {Factors.Show(dims)}, which --dims contradicts. Leave --dims out."
        );
        int n = state.Dimension;
        var array = NumberArray.RowMajor([n, n], at => state.Rho.At(at / n, at % n));
        return new(array, "named state", options with { Factors = Factors.Asked(options) ?? dims, Stack = false })
        {
            Known = state,
        };
    }

    /// <summary>The same array with these factors. Null if they do not fit, or the file or the options give others.</summary>
    public StateSource? SplitAs(IReadOnlyList<int> factors)
    {
        bool IsOpen()
        {
            try
            {
                return split.Value.Factors is { IsGuess: true } guess && !guess.Dims.SequenceEqual(factors);
            }
            catch (BadInputException)
            {
                return true;
            }
        }

        return Factors.Asked(options) is null && factors.All(d => d > 0) && Sizes.Product(factors) == Rows && IsOpen()
            ? new(array, Format, options with { Factors = factors })
            : null;
    }

    /// <summary>A state on A⊗B: the only one, or that of a stack at an index from 0.</summary>
    /// <exception cref="BadInputException">It is not a state, or its dimensions are unknown.</exception>
    public LoadedState Read(int? index = null)
    {
        var (cut, shared) = sides.Value;
        if (Known is not null && cut.Note is null)
            return new(Known, []);
        List<string> notes = [.. shared];
        var (rho, shift, projected) = Repair(index, split.Value.Factors.Stored, notes);
        return new(BipartiteState.FromChecked(cut.Reduce(rho), cut.DimA, cut.DimB), notes)
        {
            Shift = shift is null ? null : w => shift(cut.Lift(w)),
            IsProjected = projected,
        };
    }

    /// <summary>A state on all its factors, which are not grouped into A and B.</summary>
    /// <exception cref="BadInputException">It is not a state, or its dimensions are unknown.</exception>
    public LoadedMatrix ReadUncut(int? index = null)
    {
        BadInputException.ThrowIf(
            (options.SideA ?? options.SideB) is not null,
            $"Each factor is a party of its own here. Leave out --side-a and --side-b."
        );
        var (factors, shared) = split.Value;
        List<string> notes = [.. shared];
        var (rho, shift, projected) = Repair(index, factors.Stored, notes);
        return new(rho.HermitianPart() / rho.Trace().Real, [.. factors.Dims], notes)
        {
            Shift = shift,
            IsProjected = projected,
        };
    }

    /// <summary>
    /// What <see cref="ReadUncut"/> gives, or else what <see cref="Read"/> gives, as a state of parties.
    /// </summary>
    /// <exception cref="BadInputException">It is not a state, or its dimensions are unknown.</exception>
    public LoadedParties ReadParties(bool uncut, int? index = null)
    {
        if (!uncut)
            return LoadedParties.Of(Read(index));
        var loaded = ReadUncut(index);
        int last = loaded.Dims[^1];
        var state = Known ?? BipartiteState.FromChecked(loaded.Matrix, Rows / last, last);
        return new(new(state, [.. loaded.Dims]), loaded.Notes)
        {
            Shift = loaded.Shift,
            IsProjected = loaded.IsProjected,
        };
    }

    /// <summary>The factors of A and of B, from 1, as in "1,2|3". Null if the state has just two factors.</summary>
    /// <exception cref="BadInputException">The dimensions are unknown, or do not fit.</exception>
    public string? CutName() => sides.Value is ({ } cut, _) ? cut.Label : null;

    /// <summary>The dimensions and the shared notes of what <see cref="ReadParties"/> gives.</summary>
    /// <exception cref="BadInputException">The dimensions are unknown, or do not fit.</exception>
    public (IReadOnlyList<int> Dims, IReadOnlyList<string> Notes) Parties(bool uncut) =>
        uncut ? ([.. split.Value.Factors.Dims], split.Value.Notes) : ([Dims.A, Dims.B], Notes);

    /// <summary>A Hermitian matrix on A⊗B, such as a witness. Its trace and its spectrum may be anything.</summary>
    /// <exception cref="BadInputException">It is not Hermitian, or its dimensions are unknown.</exception>
    public LoadedMatrix ReadHermitian(int? index = null)
    {
        var (cut, shared) = sides.Value;
        BadInputException.ThrowIf(
            options.Normalize || options.Project,
            $"--normalize and --project repair a state. Leave them out."
        );
        BadInputException.ThrowIf(
            cut.Traced.Length > 0,
            $"Only a state has factors traced out. Put each factor in --side-a or --side-b."
        );
        BadInputException.ThrowIf(
            layout.IsVector,
            $"The file holds a vector, but a Hermitian matrix is needed. Save a square matrix."
        );
        List<string> notes = [.. shared];
        var matrix = StateRepair.Hermitian(Entries(index, split.Value.Factors.Stored), notes);
        return new(cut.Reduce(matrix), [cut.DimA, cut.DimB], notes);
    }

    private (ComplexMatrix Rho, Func<ComplexMatrix, double>? Shift, bool IsProjected) Repair(
        int? index,
        int[]? stored,
        List<string> notes
    ) =>
        layout.IsVector
            ? StateRepair.Pure(Entries(index, stored), layout.Array.IsKet, options, notes)
            : StateRepair.Mixed(Entries(index, stored), options, notes);

    private RoundedMatrix Entries(int? index, int[]? stored)
    {
        if (IsStack && index is null)
            throw new BadInputException(
                Invariant($"The file holds a stack of {Count} states. Choose one with --index, from 0 to {Count - 1}.")
            );
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)(index ?? 0), (uint)Count, nameof(index));
        int state = options.Index ?? index ?? 0,
            columns = layout.IsVector ? 1 : Rows;
        var entries = new Entry[layout.Size];
        for (int i = 0; i < Rows; i++)
        for (int j = 0; j < columns; j++)
        {
            int row = stored?[i] ?? i,
                column = stored?[j] ?? j;
            var entry = entries[i * columns + j] = layout.At(state, row * columns + column);
            if (!Complex.IsFinite(entry.Value))
                throw new BadInputException(
                    Invariant(
                        $"Row {row + 1}, column {column + 1} is NaN or infinite. Replace it with a finite number."
                    )
                );
        }

        return new(Rows, columns, RoundedMatrix.WithoutDust(entries), layout.Array.Precision, stored);
    }
}
