package dlems

import (
	"bytes"
	"encoding/json"
)

// object is a JSON object that keeps its order, which for equations has a meaning.
type object []field

type field struct {
	key   string
	value any
}

func (o *object) add(key string, value any) { *o = append(*o, field{key, value}) }

func (o object) MarshalJSON() ([]byte, error) {
	text := bytes.NewBufferString("{")
	encoder := newEncoder(text)
	for i, f := range o {
		if i > 0 {
			text.WriteByte(',')
		}
		if err := encoder.Encode(f.key); err != nil {
			return nil, err
		}
		text.WriteByte(':')
		if err := encoder.Encode(f.value); err != nil {
			return nil, err
		}
	}
	return append(text.Bytes(), '}'), nil
}

func (o object) indented() ([]byte, error) {
	var text bytes.Buffer
	encoder := newEncoder(&text)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(o)
	return text.Bytes(), err
}

// newEncoder leaves the < and & of formulas readable.
func newEncoder(text *bytes.Buffer) *json.Encoder {
	encoder := json.NewEncoder(text)
	encoder.SetEscapeHTML(false)
	return encoder
}
