namespace ActorPortfolio.Faults.Tests;

internal enum Victims
{
    Worker,
    Coordinator,
    All,
}
