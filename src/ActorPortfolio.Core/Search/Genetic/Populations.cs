using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Genetic;

/// <summary>Selection and replacement in a population that is kept best first.</summary>
internal static class Populations
{
    /// <summary>The better of two random individuals.</summary>
    public static Portfolio Tournament(List<Portfolio> population, ref Rng random) =>
        population[Math.Min(random.Next(population.Count), random.Next(population.Count))];

    /// <summary>Adds an individual behind its equals, and drops the worst one if that makes too many.</summary>
    public static void Insert(List<Portfolio> population, Portfolio individual, int size)
    {
        var place = population.Count;
        while (place > 0 && population[place - 1].Cost > individual.Cost)
        {
            place--;
        }

        population.Insert(place, individual);
        if (population.Count > size)
        {
            population.RemoveAt(size);
        }
    }
}
