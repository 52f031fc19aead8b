using System.Globalization;
using System.Text.RegularExpressions;

namespace ActorPortfolio.Faults.Tests;

/// <summary>Machines on one switch, which know each other by name. It is itself in a namespace, and has no way out.</summary>
internal sealed partial class Network
{
    private readonly Bench bench;
    private readonly Machine bridge;
    private readonly string hosts;
    private int machines;

    public Network(Bench bench)
    {
        (this.bench, bridge, hosts) = (bench, bench.Own(new Machine("switch")), bench.Scratch.Write("hosts", "127.0.0.1 localhost\n"));
        bridge.Run("sh", "-ec", "ip link add switch type bridge; ip link set switch up");
    }

    public Machine Add(string name, params IEnumerable<string> aliases)
    {
        var machine = bench.Own(new Machine(name, $"10.53.0.{++machines}"));
        File.AppendAllText(hosts, $"{machine.Address} {name} {string.Join(' ', aliases)}\n");
        bridge.Run("sh", "-ec", $"ip link add {PortOf(machine)} type veth peer name eth0 netns {machine.KeeperId}; ip link set {PortOf(machine)} master switch up");
        machine.Run("sh", "-ec", $"ip address add {machine.Address}/24 dev eth0; ip link set eth0 up; mount --bind \"$0\" /etc/hosts", hosts);
        return machine;
    }

    public Machine AddWithOwnDisk(string name, params IEnumerable<string> aliases)
    {
        var machine = Add(name, aliases);
        machine.TakeOwnDisk(Directory.CreateDirectory(bench.Scratch.PathOf("disk-" + name)).FullName);
        return machine;
    }

    /// <summary>Drops in silence every packet between machines of different sides. Those on no side still reach all.</summary>
    public void Partition(params Machine[][] sides)
    {
        static string Set(IEnumerable<Machine> side) => string.Join(", ", side.Select(machine => machine.Address));

        var rules = sides.Select(side => $"ip saddr {{ {Set(side)} }} ip daddr {{ {Set(sides.SelectMany(all => all).Except(side))} }} counter drop;");
        bridge.Run("nft", $"table bridge partition {{ chain forward {{ type filter hook forward priority 0; {string.Concat(rules)} }}; }}");
    }

    /// <returns>The packets that the partition dropped.</returns>
    public long Heal()
    {
        var dropped = PacketCount().Matches(bridge.Run("nft", "list table bridge partition")).Sum(match => long.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));
        bridge.Run("nft", "delete table bridge partition");
        return dropped;
    }

    /// <summary>Slows what it receives to half a megabyte a second.</summary>
    public void Throttle(Machine machine) => bridge.Run("tc", "qdisc", "add", "dev", PortOf(machine), "root", "tbf", "rate", "4mbit", "burst", "16k", "limit", "1m");

    public void Unthrottle(Machine machine) => bridge.Run("tc", "qdisc", "del", "dev", PortOf(machine), "root");

    private static string PortOf(Machine machine) => "port" + machine.Address.Split('.')[^1];

    [GeneratedRegex(@"counter packets (\d+)")]
    private static partial Regex PacketCount();
}
