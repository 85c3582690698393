using Unextendibility.LinearAlgebra;
using Unextendibility.Solver;
using Unextendibility.Symmetry;

namespace Unextendibility.Sets;

/// <summary>One diagonal block of an extension, with the map that takes W to that block of L(W).</summary>
/// <param name="map">That map. Its adjoint takes the block to its marginal.</param>
/// <param name="diagrams">The irrep of each party. The blocks of one product of irreps share this array.</param>
/// <param name="rows">The place of each row in that product, with the first party as the slowest index.</param>
internal sealed class Block(BlockMap map, YoungDiagram[] diagrams, int[] rows)
{
    public BlockMap Map => map;

    public YoungDiagram[] Diagrams => diagrams;

    public int[] Rows => rows;

    public bool IsSymmetric { get; } = AreSymmetric(diagrams);

    public static bool AreSymmetric(YoungDiagram[] diagrams) =>
        Array.TrueForAll(diagrams, diagram => diagram.Rows.Count == 1);
}

/// <summary>The positive matrix F·F† on a block.</summary>
internal readonly record struct BlockFactor(Block Block, Mat F);

/// <summary>A matrix by rows that lies within Error of a cone, in Frobenius norm.</summary>
internal sealed record Member(Complex[] Slots, double Error);
