package lcg

import "testing"

func TestStreamIsJavas(t *testing.T) {
	s := New(1234)
	if first, second := s.Next(), s.Next(); first != 0.6465821602909256 || second != 0.9513577109193919 {
		t.Errorf("got %v and %v", first, second)
	}
}
