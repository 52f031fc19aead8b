using Akka.TestKit.Xunit2;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>An actor system whose clock stands still: timers fire only when a test sends their message.</summary>
public abstract class ActorTest() : TestKit("""
    akka.scheduler.implementation = "Akka.TestKit.TestScheduler, Akka.TestKit"
    akka.test.single-expect-default = 90s
    akka.test.testkit-startup-timeout = 90s
    akka.loglevel = off
    akka.stdout-loglevel = off
    """);
