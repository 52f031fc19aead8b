using ActorPortfolio.Numerics;

namespace ActorPortfolio.Simulation;

/// <summary>The only source of chance. The product's generator gives the same numbers on every machine.</summary>
internal sealed class Dice(long seed)
{
    private Rng random = Rng.For(seed, 0);

    public bool Chance(double probability) => probability > 0 && random.NextDouble() < probability;

    public double Between(double least, double most) => least + ((most - least) * random.NextDouble());

    /// <summary>Both ends are included.</summary>
    public int Whole(int least, int most) => least + random.Next(most - least + 1);

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
