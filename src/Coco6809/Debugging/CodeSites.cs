using System.Runtime.CompilerServices;
using Coco6809.Debugging.Calls;
using Coco6809.Hardware.Board;
using Coco6809.Isa;
using Coco6809.Targets;

namespace Coco6809.Debugging;

/// <summary>
/// The instructions that an observer has met. Each is decoded and located once, and again only if other bytes or
/// another bank have come to its address.
/// </summary>
sealed unsafe class CodeSites<TSite>(Target target) where TSite : Site, new()
{
    readonly PageTables memory = target.Map.Pages;
    readonly Dictionary<(nint Host, int Address), TSite> all = [];

    /// <summary>The latest at each CPU address.</summary>
    ByByte<Page?> latest;

    /// <summary>The instruction that was last at that address, whether or not it still is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TSite? Latest(int address) => latest[(byte)(address >> 8)]?.Sites[(byte)address];

    /// <summary>Null if the address needs <see cref="Resolve"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TSite? Find(int address)
    {
        byte* host = memory.ToRead(address);
        return Latest(address) is { } site && site.Host == (nint)host && Holds(site, host) ? site : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TSite At(int address) => Find(address) ?? Resolve(address, out _);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public TSite Resolve(int address, out bool isNew)
    {
        byte* host = memory.ToRead(address);
        isNew = !all.TryGetValue(((nint)host, address), out var site) || !Holds(site, host)
            || (site.Host == 0 && target.Locate(address) != site.Place);
        if (isNew)
            all[((nint)host, address)] = site = Decode(address, host);
        return (latest[address >> 8] ??= new()).Sites[(byte)address] = site!;
    }

    /// <summary>For when an image may have taken another's place, with some of the same bytes.</summary>
    public void Forget()
    {
        all.Clear();
        latest = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static bool Holds(Site site, byte* host) => (Unsafe.ReadUnaligned<ulong>(host) & site.BytesMask) == site.Bytes;

    TSite Decode(int address, byte* host)
    {
        var site = InstructionDecoder.Decode<TSite>(target.Map.Read, address, target.Cpu.Model);
        site.SystemCall = site.Flow == Flow.SoftwareInterrupt ? target.Os?.CallAt(address) : null;
        int bits = 8 * Math.Min(site.SystemCall is null ? site.Length : IOsView.CallLength, sizeof(ulong) - 1);
        site.BytesMask = BitConverter.IsLittleEndian ? (1UL << bits) - 1 : ~(ulong.MaxValue >> bits);
        site.Bytes = Unsafe.ReadUnaligned<ulong>(host) & site.BytesMask;
        site.Place = target.Locate(address);
        // Two overlays may have the same instruction at one address, so such a site is never found at once.
        site.Host = target.IsContested(site.Place) ? 0 : (nint)host;
        site.IsEntry = site.Place is { Image: { } image, Offset: var offset }
            && (image.Entry == offset || (image.IsSystem && image.EntryPointAt(offset) is not null));
        site.MovesCalls = site.Flow == Flow.Jump || CallInstructions.Matters(site, target.Map.Read, target.Cpu.Model);
        return site;
    }

    sealed class Page
    {
        public ByByte<TSite?> Sites;
    }
}
