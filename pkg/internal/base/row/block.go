// Package row defines the blocks in which edges travel between goroutines.
package row

const (
	// BlockRows is the capacity of a block. Blocks end by content alone, never
	// by how the bytes happened to arrive, which keeps output reproducible.
	BlockRows = 4096
	// blockText ends a block early when its names are long.
	blockText = 96 << 10

	// NoColor is the tag of a row whose color is empty. It sorts after every color.
	NoColor = 1<<64 - 1
)

// Block is a run of rows, stored by column. Columns with two entries a row
// have the first endpoint at 2i and the second at 2i+1.
type Block struct {
	N     int
	Names [2 * BlockRows]Name
	Text  []byte // what the names that are not numbers point into

	Hashes [2 * BlockRows]uint64 // of the names; set by the source
	IDs    [2 * BlockRows]uint32 // dense vertex numbers; set by the name table
	Tags   [BlockRows]uint64     // a color, or a Pair
	Lines  [BlockRows]int64      // where each row stood in File

	File string
	// Mark is a control line of a stream that follows the rows, without its newline.
	Mark string
	// Window is the memory that the decompressor held, beyond the fixed buffers.
	Window int64

	released bool
}

// spare is not a sync.Pool, which would keep a block for each core.
var spare = make(chan *Block, 32)

// NewBlock returns an empty block.
func NewBlock() *Block {
	select {
	case b := <-spare:
		b.N, b.Text, b.Mark, b.Window, b.released = 0, b.Text[:0], "", 0, false
		return b
	default:
		return new(Block)
	}
}

// Release hands the block back for reuse.
func (b *Block) Release() {
	if b.released {
		panic("row: a block is released twice") // two owners would overwrite each other's rows
	}
	b.released = true
	select {
	case spare <- b:
	default:
	}
}

// Full reports whether the block must take no further row.
func (b *Block) Full() bool { return b.N == BlockRows || len(b.Text) >= blockText }

// Append adds a row to a block that is not full.
func (b *Block) Append(u, v Name, tag uint64, line int64) {
	b.Names[2*b.N], b.Names[2*b.N+1], b.Tags[b.N], b.Lines[b.N] = u, v, tag, line
	b.N++
}

// Ends returns the vertex numbers of the rows, two a row.
func (b *Block) Ends() []uint32 { return b.IDs[:2*b.N] }

// Move copies row from to row to, for filters that close up a block.
func (b *Block) Move(to, from int) {
	b.Names[2*to], b.Names[2*to+1] = b.Names[2*from], b.Names[2*from+1]
	b.Hashes[2*to], b.Hashes[2*to+1] = b.Hashes[2*from], b.Hashes[2*from+1]
	b.Tags[to], b.Lines[to] = b.Tags[from], b.Lines[from]
}

// Pair packs the two tag columns of a levels or batches row. Each is below 256.
func Pair(level, role uint64) uint64 { return level<<8 | role }

// Unpair is the inverse of Pair.
func Unpair(tag uint64) (level, role uint64) { return tag >> 8, tag & 0xff }

// Sink takes blocks in order, and owns each from then on.
type Sink interface {
	Write(b *Block) error
}
