namespace ActorPortfolio.Numerics;

/// <summary>
/// The eigenvalues of a symmetric matrix, and as many eigenvectors as are wanted. Reflections make the matrix
/// tridiagonal and rotations make that diagonal; both are kept, and undone only on the wanted vectors.
/// </summary>
internal sealed class SymmetricEigen
{
    // So many vectors are worked on side by side, which keeps them in the second-level cache.
    private const int BlockWidth = 32;
    private const int MostSweepsOfValue = 100;
    private const double Precision = 1.0 / (1L << 52);

    // Beside a largest entry of 1, a row of this squared length is rounding, and dividing by it could overflow.
    private const double NegligibleSquare = 1e-40;

    private readonly int size;
    private readonly double[] reflections;
    private readonly double[] strengths;
    private readonly List<Sweep> sweeps = [];
    private readonly int[] order;

    /// <param name="matrix">Finite, row by row. Only its lower triangle is read, and it is overwritten.</param>
    /// <param name="size">The number of rows.</param>
    public SymmetricEigen(double[] matrix, int size)
    {
        this.size = size;
        reflections = matrix;
        strengths = new double[size];
        var scale = Normalise(matrix);
        var diagonal = new double[size];
        var beside = new double[size];
        Tridiagonalise(diagonal, beside);
        Diagonalise(diagonal, beside);
        order = [.. Enumerable.Range(0, size).OrderByDescending(index => diagonal[index])];
        Values = Array.ConvertAll(order, index => diagonal[index] * scale);
    }

    /// <summary>The largest first.</summary>
    public double[] Values { get; }

    /// <summary>The unit vectors of the first values, one after the other.</summary>
    public double[] LeadingVectors(int count, int threads)
    {
        var vectors = new double[count * size];
        ComputeThreads.For((count + BlockWidth - 1) / BlockWidth, threads, number =>
        {
            var first = number * BlockWidth;
            var width = Math.Min(BlockWidth, count - first);
            var block = new double[size * BlockWidth];
            for (var lane = 0; lane < width; lane++)
            {
                block[(order[first + lane] * BlockWidth) + lane] = 1;
            }

            UndoRotations(block);
            UndoReflections(block);
            for (var lane = 0; lane < width; lane++)
            {
                for (var row = 0; row < size; row++)
                {
                    vectors[((first + lane) * size) + row] = block[(row * BlockWidth) + lane];
                }
            }
        });
        return vectors;
    }

    /// <returns>The power of two by which the matrix was divided.</returns>
    private static double Normalise(double[] matrix)
    {
        var largest = Vectors.LargestSize(matrix);
        var scale = largest > 0 ? Math.ScaleB(1, Math.ILogB(largest)) : 1;
        Vectors.Scale(matrix, 1 / scale);
        return scale;
    }

    private static Span<double> RowOf(double[] block, int row) => block.AsSpan(row * BlockWidth, BlockWidth);

    /// <summary>Clears each row, from the last, up to the entry beside its diagonal.</summary>
    private void Tridiagonalise(double[] diagonal, double[] beside)
    {
        var image = new double[size];
        for (var row = size - 1; row > 0; row--)
        {
            Turns.Offer();
            diagonal[row] = reflections[(row * size) + row];
            var normal = reflections.AsSpan(row * size, row);
            var last = normal[^1];
            var toClear = Vectors.Dot(normal[..^1], normal);
            if (toClear < NegligibleSquare)
            {
                beside[row - 1] = last;
                continue;
            }

            // The sign keeps the subtraction from cancelling.
            var length = Math.Sqrt(toClear + (last * last));
            beside[row - 1] = last > 0 ? -length : length;
            normal[^1] -= beside[row - 1];
            strengths[row] = 2 / Vectors.Dot(normal, normal);
            ReflectRowsAbove(normal, strengths[row], image.AsSpan(0, row));
        }

        diagonal[0] = reflections[0];
    }

    /// <summary>A ← HAH on the leading rows, for H = I − strength · normal · normal'.</summary>
    private void ReflectRowsAbove(ReadOnlySpan<double> normal, double strength, Span<double> image)
    {
        image.Clear();
        for (var row = 0; row < normal.Length; row++)
        {
            var entries = reflections.AsSpan(row * size, row + 1);
            image[row] += Vectors.Dot(entries, normal);
            Vectors.AddScaled(image[..row], normal[row], entries);
        }

        Vectors.Scale(image, strength);
        Vectors.AddScaled(image, -strength / 2 * Vectors.Dot(image, normal), normal);
        for (var row = 0; row < normal.Length; row++)
        {
            var entries = reflections.AsSpan(row * size, row + 1);
            Vectors.AddScaled(entries, -normal[row], image);
            Vectors.AddScaled(entries, -image[row], normal);
        }
    }

    /// <summary>Symmetric QR steps, each on the lowest block that has not yet come apart.</summary>
    private void Diagonalise(double[] diagonal, double[] beside)
    {
        var negligible = Precision * (Vectors.LargestSize(diagonal) + Vectors.LargestSize(beside));
        for (var last = size - 1; last > 0; last--)
        {
            Turns.Offer();
            for (var steps = 0; Math.Abs(beside[last - 1]) > negligible; steps++)
            {
                if (steps == MostSweepsOfValue)
                {
                    throw new InvalidOperationException("An eigenvalue did not converge. This is a bug.");
                }

                var first = last - 1;
                while (first > 0 && Math.Abs(beside[first - 1]) > negligible)
                {
                    first--;
                }

                sweeps.Add(Sweep.Chase(diagonal, beside, first, last));
            }
        }
    }

    private void UndoRotations(double[] block)
    {
        for (var sweep = sweeps.Count - 1; sweep >= 0; sweep--)
        {
            Turns.Offer();
            var (first, cosines, sines) = sweeps[sweep];
            for (var step = cosines.Length - 1; step >= 0; step--)
            {
                Vectors.Rotate(RowOf(block, first + step), RowOf(block, first + step + 1), cosines[step], sines[step]);
            }
        }
    }

    private void UndoReflections(double[] block)
    {
        int[] rows = [.. Enumerable.Range(0, size)];
        var along = new double[BlockWidth];
        for (var row = 1; row < size; row++)
        {
            Turns.Offer();
            var normal = reflections.AsSpan(row * size, row);
            Array.Clear(along);
            Vectors.AddRows(along, block, rows.AsSpan(0, row), normal);
            for (var above = 0; above < row; above++)
            {
                Vectors.AddScaled(RowOf(block, above), -strengths[row] * normal[above], along);
            }
        }
    }

    /// <summary>The rotations of one QR step. The first is of the rows <paramref name="First"/> and the next.</summary>
    private sealed record Sweep(int First, double[] Cosines, double[] Sines)
    {
        /// <summary>Makes the step with Wilkinson's shift, chasing the bulge down the rows.</summary>
        public static Sweep Chase(double[] diagonal, double[] beside, int first, int last)
        {
            var sweep = new Sweep(first, new double[last - first], new double[last - first]);
            var kept = diagonal[first] - ShiftOf(diagonal[last - 1], diagonal[last], beside[last - 1]);
            var bulge = beside[first];
            for (var row = first; row < last; row++)
            {
                var length = Math.Sqrt((kept * kept) + (bulge * bulge));
                var cosine = length > 0 ? kept / length : 1;
                var sine = length > 0 ? bulge / length : 0;
                sweep.Cosines[row - first] = cosine;
                sweep.Sines[row - first] = sine;
                if (row > first)
                {
                    beside[row - 1] = length;
                }

                var twist = (sine * (diagonal[row + 1] - diagonal[row])) + (2 * cosine * beside[row]);
                diagonal[row] += sine * twist;
                diagonal[row + 1] -= sine * twist;
                beside[row] = (cosine * twist) - beside[row];
                kept = beside[row];
                if (row + 1 < last)
                {
                    bulge = sine * beside[row + 1];
                    beside[row + 1] *= cosine;
                }
            }

            return sweep;
        }

        /// <summary>Of the last two rows' eigenvalues, the nearer to the last diagonal entry.</summary>
        private static double ShiftOf(double upper, double lower, double between)
        {
            var half = (upper - lower) / 2;
            var radius = Math.Sqrt((half * half) + (between * between));
            return lower - (between * between / (half >= 0 ? half + radius : half - radius));
        }
    }
}
