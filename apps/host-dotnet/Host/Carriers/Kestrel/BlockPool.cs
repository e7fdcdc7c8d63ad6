using System.Buffers;
using Microsoft.AspNetCore.Connections;

namespace Outrigger.Host.Carriers.Kestrel;

/// <summary>
/// Supplies Kestrel's buffers. Its default ones are 4 KiB, with which a large value costs a system
/// call for each page.
/// </summary>
internal sealed class BlockPool : MemoryPool<byte>, IMemoryPoolFactory<byte>
{
    private const int BlockBytes = 64 << 10;

    public override int MaxBufferSize => Shared.MaxBufferSize;

    public MemoryPool<byte> Create(MemoryPoolOptions? options = null) => this;

    public override IMemoryOwner<byte> Rent(int minBufferSize = -1) =>
        Shared.Rent(Math.Max(minBufferSize, BlockBytes));

    protected override void Dispose(bool disposing) { }
}
