using ActorPortfolio.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace ActorPortfolio.Core.Tests.Estimates;

public sealed class SymmetricEigenTests
{
    [Fact]
    public void Singular_and_badly_scaled_matrices_agree_with_MathNet() => Assert.All(Seeds.Repeated(120), seed =>
    {
        var random = Rng.For(seed, 0);
        var size = 1 + random.Next(70);
        var isWhole = seed % 3 == 0;
        var half = DenseMatrix.Create(size, 1 + random.Next(size), (_, _) => Draw());
        var signs = DiagonalMatrix.Create(half.ColumnCount, half.ColumnCount, at => at % 4 == 3 ? -1 : 1);
        var matrix = half * signs * half.Transpose();

        AssertSolved((matrix + matrix.Transpose()) * Math.Pow(10, (20 * random.Next(9)) - 80));

        // Small whole numbers make equal eigenvalues and empty rows common.
        double Draw() => isWhole ? random.Next(2) * random.Next(2) : random.NextGaussian();
    });

    [Fact]
    public void Matrices_without_anything_to_rotate_are_solved()
    {
        AssertSolved(DenseMatrix.Create(5, 5, 0));
        AssertSolved(DenseMatrix.CreateIdentity(5));
        AssertSolved(DenseMatrix.Create(60, 60, 1));
    }

    private static void AssertSolved(Matrix<double> matrix)
    {
        var size = matrix.RowCount;
        var scale = Math.Max(matrix.InfinityNorm(), double.Epsilon);
        var expected = (matrix / (scale > 1e-300 ? scale : 1)).Evd(Symmetricity.Symmetric).EigenValues.Real();

        var eigen = new SymmetricEigen(matrix.ToRowMajorArray(), size);

        var vectors = new DenseMatrix(size, size, eigen.LeadingVectors(size, threads: 2));
        var rebuilt = vectors * DiagonalMatrix.OfDiagonal(size, size, eigen.Values) * vectors.Transpose();
        Assert.InRange((rebuilt - matrix).InfinityNorm(), 0, 1e-12 * scale);
        Assert.InRange(
            (vectors.TransposeThisAndMultiply(vectors) - DenseMatrix.CreateIdentity(size)).L1Norm(), 0, 1e-12);
        Assert.All(
            expected.OrderDescending().Zip(eigen.Values),
            pair => Assert.Equal(pair.First, pair.Second / scale, 1e-12));
    }
}
